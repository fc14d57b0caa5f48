//! The text of a module and of a package's instances, inside an index.
//!
//! ```haskell
//! -- orphans GHC.Base GHC.Float
//! -- export type GHC.Maybe - - Maybe
//! -- export value GHC.Maybe GHC.Maybe Maybe Just Nothing
//! data Maybe a = Nothing | Just a
//! ```

use std::sync::LazyLock;

use crate::syntax::extensions::Extensions;

pub const ORPHANS: &str = "-- orphans ";
pub const EXPORT: &str = "-- export ";

/// The language in which every declaration is written.
pub fn extensions() -> Extensions {
    const FLAGS: &str = "GHC2021 DataKinds FunctionalDependencies GADTs ImplicitParams MagicHash NoStarIsType \
        PatternSynonyms TypeFamilies TypeFamilyDependencies UnboxedSums UnboxedTuples";
    static EXTENSIONS: LazyLock<Extensions> = LazyLock::new(|| Extensions::from_flags(FLAGS.split(' ')));
    *EXTENSIONS
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ExportKind {
    Field,
    /// A type, family or class.
    Type,
    /// A variable, method, constructor or pattern synonym.
    Value,
}

impl ExportKind {
    pub fn word(self) -> &'static str {
        match self {
            ExportKind::Field => "field",
            ExportKind::Type => "type",
            ExportKind::Value => "value",
        }
    }
}

/// Exported names that share a kind, a home and a parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ExportGroup<'t> {
    pub kind: ExportKind,
    /// The module that defines them.
    pub home: &'t str,
    /// The home and name of the type or class with which the exporting module bundles them.
    pub parent: Option<(&'t str, &'t str)>,
    names: &'t str,
}

impl<'t> ExportGroup<'t> {
    /// Reads `KIND HOME PARENT_HOME PARENT NAME...`.
    fn read(line: &'t str) -> Option<ExportGroup<'t>> {
        let mut words = line.splitn(5, ' ');
        let word = words.next()?;
        let kind = [ExportKind::Type, ExportKind::Value, ExportKind::Field].into_iter().find(|it| it.word() == word)?;
        let home = words.next()?;
        let parent = Some((words.next()?, words.next()?)).filter(|&(home, _)| home != "-");
        Some(ExportGroup { kind, home, parent, names: words.next()? })
    }

    /// The number of names.
    pub fn count(self) -> usize {
        memchr::memchr_iter(b' ', self.names.as_bytes()).count() + 1
    }

    pub fn names(self) -> impl Iterator<Item = &'t str> {
        self.names.split_ascii_whitespace()
    }
}

/// Each line with its line feed. The standard library's search is slow on lines this long.
pub fn lines(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let end = memchr::memchr(b'\n', text.as_bytes()).map_or(text.len(), |at| at + 1);
        let line;
        (line, text) = text.split_at(end);
        (!line.is_empty()).then_some(line)
    })
}

fn heading_lines(module: &str) -> impl Iterator<Item = &str> {
    lines(module).take_while(|line| line.starts_with("-- "))
}

pub fn exports(module: &str) -> impl Iterator<Item = ExportGroup<'_>> {
    heading_lines(module).filter_map(|line| ExportGroup::read(line.strip_prefix(EXPORT)?))
}

/// The modules with orphan instances that this one imports, directly or not, and itself if it has any.
pub fn orphan_modules(module: &str) -> impl Iterator<Item = &str> {
    heading_lines(module).take(1).filter_map(|line| line.strip_prefix(ORPHANS)).flat_map(str::split_ascii_whitespace)
}

/// The declarations, one a line.
pub fn declarations(module: &str) -> &str {
    &module[heading_lines(module).map(str::len).sum()..]
}

/// The name in a declaration such as `map :: T` or `(++) :: T`.
pub fn signed_function(line: &str) -> Option<&str> {
    let (name, rest) = line.split_at(line.bytes().position(|byte| byte == b' ')?);
    let operator = name.strip_prefix('(').and_then(|name| name.strip_suffix(')'));
    rest.starts_with(" :: ").then(|| operator.unwrap_or(name))
}

/// The names of the synonyms among some declarations. Each has a signature, which starts as `pattern (:>)` does.
pub(super) fn synonyms(declarations: &str) -> impl Iterator<Item = &str> {
    let names = declarations.lines().filter_map(|line| line.strip_prefix("pattern ")?.split(' ').next());
    names.map(|name| name.trim_matches(['(', ')']))
}

/// The unqualified names in a module's COMPLETE pragmas.
pub(super) fn set_members(module: &str) -> impl Iterator<Item = &str> {
    let pragmas = module.lines().filter_map(|line| line.strip_prefix("{-# COMPLETE "));
    let is_gap = |character: char| character == ',' || character.is_whitespace();
    let members = pragmas.flat_map(move |rest| rest.split(is_gap).take_while(|word| !["::", "#-}"].contains(word)));
    members.map(|member| split_qualifier(member.trim_matches(['(', ')'])).1).filter(|name| !name.is_empty())
}

/// `GHC.Base..` is the operator `.` of `GHC.Base`.
pub fn split_qualifier(name: &str) -> (Option<&str>, &str) {
    let is_module_part = |part: &&str| part.ends_with('.') && part.starts_with(char::is_uppercase);
    match name.split_inclusive('.').take_while(is_module_part).map(str::len).sum::<usize>() {
        0 => (None, name),
        length => (Some(&name[..length - 1]), &name[length..]),
    }
}

/// An instance of a class or family, from a line `NAME HOME own|orphan DECLARATION`. The lines are sorted by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct InstanceLine<'t> {
    /// The class or family, unqualified.
    pub name: &'t str,
    /// The module that declares the instance.
    pub home: &'t str,
    /// Its module defines neither the class nor any of its types, so only importers of that module see it.
    pub is_orphan: bool,
    pub declaration: &'t str,
}

impl<'t> InstanceLine<'t> {
    pub fn read(line: &'t str) -> Option<InstanceLine<'t>> {
        let mut words = line.splitn(4, ' ');
        let (name, home, is_orphan) = (words.next()?, words.next()?, words.next()? == "orphan");
        Some(InstanceLine { name, home, is_orphan, declaration: words.next()? })
    }

    pub fn write(self) -> String {
        let InstanceLine { name, home, is_orphan, declaration } = self;
        format!("{name} {home} {} {declaration}\n", if is_orphan { "orphan" } else { "own" })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_member_of_a_set_holds_white_space() {
        let members: Vec<&str> = set_members("{-# COMPLETE \t M.Nil,\t(:>) :: Queue #-}\n").collect();
        assert_eq!(members, ["Nil", ":>"]);
    }
}
