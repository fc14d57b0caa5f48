//! How the libraries that ship with other versions of GHC differ from the built-in facts.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::text::set_members;
use super::{Index, LibraryModule, Package};
use crate::version::{Range, parse_version};

/// One paragraph of `libraries/changes.txt`.
pub struct Change {
    pub module: LibraryModule,
    /// The versions of the module's package to which it applies.
    versions: Range,
    /// New exports and declarations, as in the text of a module.
    pub text: &'static str,
    /// The unqualified names in its COMPLETE pragmas.
    pub set_members: Vec<&'static str>,
}

const TEXT: &str = include_str!("../../libraries/changes.txt");

pub(super) static CHANGES: LazyLock<Vec<Change>> = LazyLock::new(|| {
    let paragraphs = TEXT.split("\nchange ").skip(1);
    paragraphs.map(|paragraph| Change::read(paragraph).expect("a test reads every change")).collect()
});

impl Change {
    /// Reads `PACKAGE FIRST..END MODULE` and the lines after it.
    fn read(paragraph: &'static str) -> Option<Change> {
        let (heading, rest) = paragraph.split_once('\n')?;
        let [package, versions, module] = heading.split(' ').collect::<Vec<_>>()[..] else { return None };
        let (first, end) = versions.split_once("..")?;
        let bound = |text: &str, range: fn(&[u32]) -> Range| match text {
            "" => Some(Range::any()),
            _ => Some(range(&parse_version(text)?)),
        };
        let text = rest.split("\n\n").next()?;
        Some(Change {
            module: Index::BUILT_IN.package(package)?.module(module)?,
            versions: bound(first, Range::at_least)?.intersect(&bound(end, Range::below)?),
            text,
            set_members: set_members(text).collect(),
        })
    }

    /// The types and pattern synonyms that changed in a way that is not spelt out.
    pub fn unknown_names(&self) -> impl Iterator<Item = &'static str> {
        self.text.lines().filter_map(|line| line.strip_prefix("-- unknown ")).flat_map(str::split_ascii_whitespace)
    }

    pub fn drops_pragmas(&self) -> bool {
        self.text.lines().any(|line| line == "-- no earlier pragmas")
    }
}

/// A set of changes, one bit for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Changes(u64);

impl Changes {
    pub const NONE: Changes = Changes(0);
    pub const CAPACITY: usize = u64::BITS as usize;

    /// Adds those that apply to a version of a built-in package.
    pub(super) fn add(&mut self, package: Package, version: &[u32]) {
        for (position, change) in CHANGES.iter().enumerate() {
            self.0 |= u64::from(change.module.package() == package && change.versions.contains(version)) << position;
        }
    }

    pub fn iter(self) -> impl Iterator<Item = &'static Change> {
        self.positions().map(|position| &CHANGES[position])
    }

    pub fn to_module(self, module: LibraryModule) -> Changes {
        static BY_MODULE: LazyLock<FxHashMap<LibraryModule, u64>> = LazyLock::new(|| {
            let mut by_module = FxHashMap::default();
            for (position, change) in CHANGES.iter().enumerate() {
                *by_module.entry(change.module).or_default() |= 1 << position;
            }
            by_module
        });
        if self == Changes::NONE { self } else { Changes(BY_MODULE.get(&module).map_or(0, |bits| bits & self.0)) }
    }

    fn positions(self) -> impl Iterator<Item = usize> {
        let remaining = std::iter::successors(Some(self.0), |bits| Some(bits & bits.wrapping_sub(1)));
        remaining.take_while(|&bits| bits != 0).map(|bits| bits.trailing_zeros() as usize)
    }
}
