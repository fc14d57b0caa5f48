//! Definitions for the common functions of the boot libraries, whose interfaces hold none.
//!
//! They are written in Haskell, in `analyzer/models`, whose README describes the format.

use std::sync::{LazyLock, OnceLock};

use bumpalo_herd::Herd;
use rustc_hash::FxHashMap;

use crate::resolve::DefId;
use crate::resolve::definitions::{Definition, Definitions};
use crate::resolve::names::Names;
use crate::resolve::{ModuleId, Namespace, known};
use crate::symbol::Symbol;
use crate::syntax::ast::{self, Decl, DeclKind, TypeKind};
use crate::syntax::extensions::Extensions;
use crate::syntax::{self, Parsed};

const FILES: [&str; 4] = [
    include_str!("../../models/base.hs"),
    include_str!("../../models/lists.hs"),
    include_str!("../../models/containers.hs"),
    include_str!("../../models/strings.hs"),
];
const HEADING: &str = "\n-- models ";
const LANGUAGE: &str = "GHC2021 LambdaCase PatternSynonyms ViewPatterns";

/// The models for some library modules.
pub struct Model {
    decls: &'static [Decl<'static>],
    definitions: Definitions<'static>,
}

/// Each section is parsed when first needed, once in the life of the process.
struct Section {
    /// The modules that it is for, separated by spaces.
    homes: &'static str,
    text: &'static str,
    model: OnceLock<Model>,
}

static SECTIONS: LazyLock<Vec<Section>> = LazyLock::new(|| {
    let sections = FILES.iter().flat_map(|file| file.split(HEADING).skip(1));
    let parts = sections.filter_map(|section| section.split_once('\n'));
    parts.map(|(homes, text)| Section { homes, text, model: OnceLock::new() }).collect()
});

static BY_HOME: LazyLock<FxHashMap<&'static str, &'static Section>> = LazyLock::new(|| {
    SECTIONS.iter().flat_map(|section| section.homes.split(' ').map(move |home| (home, section))).collect()
});

static ARENAS: LazyLock<Herd> = LazyLock::new(Herd::new);

fn parse(text: &str) -> Parsed<'static> {
    syntax::parse(text, Extensions::from_flags(LANGUAGE.split(' ')), &ARENAS.get())
}

impl Model {
    /// The models for a library module. Lists, tuples and functions have theirs with `Bool`.
    pub fn of(module: ModuleId) -> Option<&'static Model> {
        let section = BY_HOME.get(Model::home(module).as_library()?.name())?;
        Some(section.model.get_or_init(|| {
            let decls = parse(section.text).module.decls;
            Model { decls, definitions: Definitions::collect(decls, &ARENAS.get()) }
        }))
    }

    /// The module in whose scope the models for `module` are written.
    pub fn home(module: ModuleId) -> ModuleId {
        if module == ModuleId::SYNTAX { known::BOOL.def().module } else { module }
    }

    pub fn value(&'static self, name: Symbol) -> Option<&'static Definition<'static>> {
        self.definitions.get(Namespace::Value, name).filter(|found| !matches!(found, Definition::Constructor(..)))
    }

    /// The declaration that gives a container as the list of its elements.
    pub fn container(&'static self, name: Symbol) -> Option<&'static ast::Data<'static>> {
        match self.definitions.get(Namespace::Type, name)? {
            Definition::Data(data) => Some(data),
            _ => None,
        }
    }

    pub fn defaults(&'static self, class: Symbol) -> &'static [Decl<'static>] {
        match self.definitions.get(Namespace::Type, class) {
            Some(Definition::Class(class)) => class.members,
            _ => &[],
        }
    }

    /// The methods of an instance. A head such as `Eq Maybe Either` stands for one instance at each type.
    pub fn instance(&'static self, class: Symbol, ty: Symbol) -> Option<&'static [Decl<'static>]> {
        let is = |written: &ast::Type<'_>, name| matches!(written.kind, TypeKind::Constructor(_, it) if it == name);
        self.decls.iter().find_map(|decl| match decl.kind {
            DeclKind::Instance(ast::Type { kind: TypeKind::Apply([head, types @ ..]), .. }, members) => {
                (is(head, class) && types.iter().any(|written| is(written, ty))).then_some(members)
            }
            _ => None,
        })
    }
}

/// What a name in a model means, if its module's interface lacks it: a helper beside it, or a name of the Prelude.
pub fn resolve(names: &Names<'_>, def: DefId) -> DefId {
    if Model::of(def.module).is_some_and(|model| model.value(def.name).is_some()) {
        return def.sibling(Namespace::Value, def.name);
    }
    let prelude = names.program.exports(DefId::library("Prelude", Namespace::Value, "").module);
    prelude.named(Namespace::Value, def.name).first().map_or(def, |export| export.def)
}

#[cfg(test)]
mod tests {
    use super::{SECTIONS, parse};
    use crate::resolve::{DefId, Namespace};

    #[test]
    fn every_section_parses_and_is_for_modules_that_exist() {
        for section in SECTIONS.iter() {
            assert!(parse(section.text).errors.is_empty(), "{}: {:?}", section.homes, parse(section.text).errors);
            for home in section.homes.split(' ') {
                assert!(DefId::library(home, Namespace::Value, "").is_resolved(), "{home} is not built in");
                let sections = SECTIONS.iter().filter(|other| other.homes.split(' ').any(|other| other == home));
                assert_eq!(sections.count(), 1, "{home} has several sections");
            }
        }
    }
}
