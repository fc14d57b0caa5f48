//! Cuts the output of `ghc --show-iface` into its parts.
//!
//! The format is GHC's own and has grown over the years, so only the parts below are read, and any other line is
//! passed over. They have kept their shape from GHC 9.0 on.

use rustc_hash::FxHashMap;

/// One declaration, with the more deeply indented lines that follow it.
#[derive(Debug)]
pub struct Entry<'t> {
    pub line: &'t str,
    indented: Vec<&'t str>,
}

impl<'t> Entry<'t> {
    pub fn members(&self) -> impl Iterator<Item = &'t str> {
        self.indented.iter().map(|line| line.trim())
    }

    /// The members of a data declaration. However wide the page, a coercion in one can break it over several lines.
    pub fn joined_members(&self) -> Vec<String> {
        let mut members: Vec<String> = Vec::new();
        for line in &self.indented {
            match members.last_mut() {
                Some(member) if line.starts_with("   ") => member.extend([" ", line.trim()]),
                _ => members.push(line.trim().to_owned()),
            }
        }
        members
    }
}

#[derive(Debug, Default)]
pub struct Interface<'t> {
    /// Such as `map`, `GHC.Maybe.Maybe{GHC.Maybe.Just}` or, if the parent itself is not exported, `T|{A}`.
    pub exports: Vec<&'t str>,
    pub is_orphan_module: bool,
    /// The orphan modules among all that it imports, directly or not.
    pub orphans: Vec<&'t str>,
    /// Such as `infixr 5 :|`.
    pub fixities: Vec<&'t str>,
    pub entries: Vec<Entry<'t>>,
    /// The name of each class instance's dictionary, and whether the instance is an orphan.
    pub dictionaries: Vec<(&'t str, bool)>,
    /// The name of each family instance's axiom.
    pub axioms: Vec<&'t str>,
    /// Such as `[P, Q] :: T`.
    pub complete_sets: Vec<&'t str>,
}

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Exports,
    Declaration,
    Other,
}

impl<'t> Interface<'t> {
    /// `None` if the text is no interface of `module`.
    pub fn read(text: &'t str, module: &str) -> Option<Interface<'t>> {
        let mut lines = text.lines();
        let heading = lines.find_map(|line| line.strip_prefix("interface "))?;
        // A unit may stand before the name, as in `base:Data.List`.
        heading.split(' ').next()?.rsplit(':').next().filter(|&name| name == module)?;
        lines.find(|&line| line == "exports:")?;
        let mut interface = Interface { is_orphan_module: heading.contains("[orphan module]"), ..Interface::default() };
        let (mut section, mut is_whole) = (Section::Exports, false);
        // The documentation comes last, and can hold anything.
        for line in lines.take_while(|line| !matches!(*line, "docs:" | "module header:")) {
            match (line.strip_prefix("  "), section) {
                (Some(export), Section::Exports) => interface.exports.push(export.trim()),
                (Some(declaration), Section::Declaration) => add_line(&mut interface.entries, declaration),
                (Some(_), Section::Other) => {}
                (None, _) => section = interface.read_heading(line),
            }
            is_whole |= line.starts_with("trusted:");
        }
        is_whole.then_some(interface)
    }

    fn read_heading(&mut self, line: &'t str) -> Section {
        let defined_by = || line.rsplit_once(" = ").map(|(_, name)| name.trim());
        match line.split_once(' ') {
            None if line.len() == 32 && line.bytes().all(|byte| byte.is_ascii_hexdigit()) => {
                return Section::Declaration;
            }
            Some(("orphans:", modules)) => self.orphans.extend(modules.split_whitespace()),
            Some(("fixities", fixities)) => self.fixities.extend(fixities.split(", ")),
            Some(("instance", _)) => {
                self.dictionaries.extend(defined_by().map(|name| (name, line.contains("[orphan]"))))
            }
            Some(("family", rest)) if !rest.starts_with("instance modules:") => self.axioms.extend(defined_by()),
            Some(("COMPLETE:", set)) => self.complete_sets.push(set.trim()),
            _ => {}
        }
        Section::Other
    }

    /// The type of each value and the equation of each axiom, with those that only the compiler can name.
    pub fn types(&self) -> FxHashMap<&'t str, &'t str> {
        let typed = self.entries.iter().filter_map(|entry| entry.line.split_once(" :: "));
        typed.map(|(name, ty)| (name.strip_prefix("axiom ").unwrap_or(name).trim_matches(' '), ty)).collect()
    }
}

pub fn add_line<'t>(entries: &mut Vec<Entry<'t>>, line: &'t str) {
    match entries.last_mut() {
        Some(entry) if line.starts_with(' ') => entry.indented.push(line),
        _ => entries.push(Entry { line, indented: Vec::new() }),
    }
}
