//! Interfaces of the libraries that ship with GHC. `interfaces/README.md` describes their format.
//!
//! The text is embedded as it is and `build.rs` indexes it, so nothing is read until a unit is asked for.

#[cfg(test)]
mod tests;

use std::ops::Range;
use std::str::Lines;

use crate::syntax::extensions::Extensions;
use crate::version::GhcVersion;

// Defines `FILES`, `VERSION`, `SET_MEMBERS` and `UNITS`: `MODULE_COUNT` modules, then the units of instances, each
// sorted by name.
include!(concat!(env!("OUT_DIR"), "/builtin_index.rs"));

/// The compiler whose libraries these are.
pub const GHC_VERSION: GhcVersion = GhcVersion { major: VERSION[0], minor: VERSION[1], patch: VERSION[2] };

struct File {
    package: &'static str,
    text: &'static str,
}

struct Unit {
    name: &'static str,
    exposed: bool,
    file: u8,
    // Offsets into the file: the export lines start at `exports`, and the declarations follow at `source`.
    exports: u32,
    source: u32,
    end: u32,
}

/// A unit: what one module defines, or the instances of all classes and families of one name.
///
/// Ids are dense, below [`count`].
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct BuiltinId(pub u32);

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Export {
    pub kind: ExportKind,
    pub name: &'static str,
    /// The module that defines it.
    pub home: BuiltinId,
    /// The home and name of the type or class with which the exporting module bundles it.
    pub parent: Option<(BuiltinId, &'static str)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum ExportKind {
    /// A type, family or class.
    Type,
    /// A variable, method, constructor or pattern synonym.
    Value,
    Field,
}

/// The language in which every unit is written.
pub fn extensions() -> Extensions {
    const FLAGS: &str = "GHC2021 DataKinds FunctionalDependencies GADTs ImplicitParams MagicHash NoStarIsType \
        PatternSynonyms TypeFamilies TypeFamilyDependencies UnboxedSums UnboxedTuples";
    Extensions::from_flags(FLAGS.split(' '))
}

/// The number of units.
pub fn count() -> usize {
    UNITS.len()
}

/// The module of this name, exposed or hidden.
pub fn find(module: &str) -> Option<BuiltinId> {
    search(0..MODULE_COUNT, module)
}

/// The instances of every class and family with this unqualified name; `None` if there are none.
pub fn find_instances(class_or_family: &str) -> Option<BuiltinId> {
    search(MODULE_COUNT..UNITS.len(), class_or_family)
}

fn search(range: Range<usize>, name: &str) -> Option<BuiltinId> {
    let position = UNITS[range.clone()].binary_search_by(|unit| unit.name.cmp(name)).ok()?;
    Some(BuiltinId((range.start + position) as u32))
}

/// The modules with a COMPLETE pragma that has a member of this unqualified name.
pub fn find_pragmas(member: &'static str) -> impl Iterator<Item = BuiltinId> {
    let from_it = &SET_MEMBERS[SET_MEMBERS.partition_point(|&(name, _)| name < member)..];
    from_it.iter().take_while(move |&&(name, _)| name == member).map(|&(_, id)| BuiltinId(id))
}

impl BuiltinId {
    /// The name of the module, or of the class or family.
    pub fn name(self) -> &'static str {
        self.unit().name
    }

    /// The package that holds the module; `instances` for a unit of instances.
    pub fn package(self) -> &'static str {
        self.file().package
    }

    /// Whether this is a module that other packages may import.
    pub fn is_exposed(self) -> bool {
        self.unit().exposed
    }

    /// The declarations, one a line.
    pub fn source(self) -> &'static str {
        &self.file().text[self.unit().source as usize..self.unit().end as usize]
    }

    pub fn exports(self) -> impl Iterator<Item = Export> {
        self.export_lines().filter_map(read_exports).flatten()
    }

    fn export_lines(self) -> Lines<'static> {
        self.file().text[self.unit().exports as usize..self.unit().source as usize].lines()
    }

    fn unit(self) -> &'static Unit {
        &UNITS[self.0 as usize]
    }

    fn file(self) -> &'static File {
        &FILES[usize::from(self.unit().file)]
    }
}

/// Reads `-- export KIND HOME PARENT_HOME PARENT NAME...`.
fn read_exports(line: &'static str) -> Option<impl Iterator<Item = Export>> {
    let mut words = line.strip_prefix("-- export ")?.split_ascii_whitespace();
    let kind = match words.next()? {
        "type" => ExportKind::Type,
        "value" => ExportKind::Value,
        "field" => ExportKind::Field,
        _ => return None,
    };
    let home = find(words.next()?)?;
    let parent = match (words.next()?, words.next()?) {
        ("-", _) => None,
        (module, name) => Some((find(module)?, name)),
    };
    Some(words.map(move |name| Export { kind, name, home, parent }))
}
