//! Describes the synonym that is named at one place of a module.

use bumpalo::Bump;

use super::with_members;
use crate::coverage::catalogue::Catalogue;
use crate::facts::SynonymInfo;
use crate::resolve::definitions::Definition;
use crate::resolve::names::Names;
use crate::resolve::scope::Scope;
use crate::resolve::{DefId, Namespace, prefix_form};
use crate::span::Span;
use crate::syntax::ast::{Decl, DeclKind};
use crate::syntax::find_constructor;
use crate::types::engine::Engine;
use crate::types::print::Printer;

/// `offset` is a place in the file. The name is found among the tokens, so the code around it need not parse.
pub fn synonym_at(scope: Scope<'_>, offset: u32) -> Option<SynonymInfo> {
    let (module, text) = (scope.module, scope.module.text);
    let holds_offset = |span: Span| text.to_file(span).range().contains(&(offset as usize)) && text.is_verbatim(span);
    let name = find_constructor(text.code(), module.interface.extensions, holds_offset)?;
    if with_members(module.parsed.module.decls).any(|decl| names_a_type(decl, name.span)) {
        return None;
    }
    let arena = Bump::new();
    let engine = Engine::new(Names::new(scope, &arena));
    let def = engine.resolve_name(scope.id, Namespace::Value, &name);
    let Definition::Synonym(decl, _) = engine.definition(def)? else { return None };
    let catalogue = Catalogue::new(&engine);
    let written = |members: &[DefId]| members.iter().map(|&member| prefix_form(&engine.show(member))).collect();
    Some(SynonymInfo {
        span: text.to_file(name.span),
        name: prefix_form(def.name.as_str()),
        pattern_type: pattern_type(&engine, def),
        definition: Some(engine.text(def.module, decl.span).to_owned()).filter(|code| !code.is_empty()),
        complete_sets: catalogue.pragma_sets(def).iter().map(|set| written(set.members)).collect(),
    })
}

/// A type can have the name of a synonym, as in `pattern Point :: Int -> Int -> Point`.
fn names_a_type(decl: &Decl<'_>, name: Span) -> bool {
    match decl.kind {
        DeclKind::Signature(_, ty) | DeclKind::SynonymSignature(_, ty) | DeclKind::Instance(ty, _) => {
            ty.span.contains(name)
        }
        DeclKind::Data(_) | DeclKind::Alias(..) | DeclKind::Family(_) | DeclKind::FamilyEquation(_) => {
            decl.span.contains(name)
        }
        _ => false,
    }
}

fn pattern_type(engine: &Engine<'_>, def: DefId) -> Option<String> {
    engine.reset_budget();
    let ty = engine.pattern_type(def)?;
    let mut printer = Printer::new(engine, &[engine.builder_type(ty)]);
    let shown = printer.pattern_type(ty);
    (engine.synonym_signature(def).is_some() || !printer.met_unknown).then_some(shown)
}
