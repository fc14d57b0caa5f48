//! Handles on the indexes in use, and on their packages and modules.
//!
//! An index is kept for the life of the process, as interned names are, so a handle is a small number that needs no
//! context. Loading the same bytes again gives the same index.

use std::sync::{LazyLock, Mutex, PoisonError};

use rustc_hash::FxHashSet;

use super::changes::CHANGES;
use super::file::{Contents, FileError, IndexFile, MAX_MODULES, ModuleEntry, PackageEntry};
use super::text::synonyms;
use crate::symbol::Symbol;
use crate::version::GhcVersion;

/// How many different indexes one process can hold, with the built-in one.
pub const MAX_INDEXES: usize = 1_000;

static BUILT_IN: LazyLock<IndexFile> = LazyLock::new(|| {
    static BLOCKS: &str = include_str!(concat!(env!("OUT_DIR"), "/blocks.txt"));
    let catalogue = include_str!(concat!(env!("OUT_DIR"), "/catalogue.txt"));
    IndexFile::of_unpacked(catalogue, BLOCKS).expect("a test reads the built-in facts")
});

/// The names of all built-in synonyms and members of COMPLETE pragmas, at any version.
static SYNONYMS_AND_MEMBERS: LazyLock<FxHashSet<Symbol>> = LazyLock::new(|| {
    let declarations = CHANGES.iter().map(|change| change.text);
    let synonyms = declarations.chain([include_str!(concat!(env!("OUT_DIR"), "/synonyms.txt"))]).flat_map(synonyms);
    let members = BUILT_IN.set_members.iter().map(|(name, _)| name.as_str());
    let added_members = CHANGES.iter().flat_map(|change| change.set_members.iter().copied());
    synonyms.chain(members).chain(added_members).map(Symbol::new).collect()
});

/// False if no built-in synonym, and no member of a built-in COMPLETE pragma, has this name. It spares parsing a module.
pub fn may_be_synonym_or_member(name: Symbol) -> bool {
    SYNONYMS_AND_MEMBERS.contains(&name)
}

static LOADED: boxcar::Vec<IndexFile> = boxcar::Vec::new();

/// The facts of a set of packages that were installed together, with one version of each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Index(u32);

/// One version of a package.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Package {
    pub index: Index,
    position: u32,
}

/// A module of a package. Within an index, modules are ordered by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LibraryModule {
    pub index: Index,
    position: u32,
}

impl Index {
    pub const BUILT_IN: Index = Index(0);

    pub fn load(bytes: Vec<u8>) -> Result<Index, FileError> {
        static LOADING: Mutex<()> = Mutex::new(());
        let _alone = LOADING.lock().unwrap_or_else(PoisonError::into_inner);
        let is_same = |file: &IndexFile| matches!(&file.contents, Contents::Packed(own) if *own == bytes);
        let position = match LOADED.iter().find(|(_, file)| is_same(file)) {
            Some((position, _)) => position,
            None if LOADED.count() + 1 >= MAX_INDEXES => {
                return Err(FileError::TooMany(MAX_INDEXES - 1));
            }
            None => LOADED.push(IndexFile::read(bytes)?),
        };
        Ok(Index(position as u32 + 1))
    }

    /// A number below [`MAX_INDEXES`].
    pub fn number(self) -> usize {
        self.0 as usize
    }

    pub fn file(self) -> &'static IndexFile {
        self.number().checked_sub(1).map_or_else(|| &*BUILT_IN, |position| &LOADED[position])
    }

    /// The compiler with which the packages were built.
    pub fn compiler(self) -> GhcVersion {
        self.file().compiler
    }

    pub fn packages(self) -> impl ExactSizeIterator<Item = Package> {
        (0..self.file().packages.len() as u32).map(move |position| Package { index: self, position })
    }

    pub fn package(self, name: &str) -> Option<Package> {
        Some(Package { index: self, position: *self.file().directory().packages.get(name)? })
    }

    pub fn modules(self) -> impl ExactSizeIterator<Item = LibraryModule> {
        (0..self.file().modules.len() as u32).map(move |position| LibraryModule { index: self, position })
    }

    /// The modules of this name, exposed or hidden. Several packages may each have one.
    pub fn modules_named(self, name: &str) -> impl ExactSizeIterator<Item = LibraryModule> + Clone + use<> {
        let positions = self.file().directory().modules.get(name).cloned().unwrap_or_default();
        positions.map(move |position| LibraryModule { index: self, position })
    }

    /// Whether any package defines or re-exports a module of this name.
    pub fn mentions_module(self, name: &str) -> bool {
        self.file().directory().modules.contains_key(name)
    }

    /// The modules with a COMPLETE pragma that has a member of this unqualified name.
    pub fn modules_with_set_member(self, member: &str) -> impl Iterator<Item = LibraryModule> {
        let members = &self.file().set_members;
        let from_it = &members[members.partition_point(|(name, _)| name.as_str() < member)..];
        let same = from_it.iter().take_while(move |(name, _)| name == member);
        same.map(move |&(_, position)| LibraryModule { index: self, position })
    }
}

impl Package {
    fn entry(self) -> &'static PackageEntry {
        &self.index.file().packages[self.position()]
    }

    /// Its place among the packages of its index.
    pub fn position(self) -> usize {
        self.position as usize
    }

    pub fn name(self) -> &'static str {
        &self.entry().name
    }

    pub fn version(self) -> &'static [u32] {
        &self.entry().version
    }

    pub fn licence(self) -> &'static str {
        &self.entry().licence
    }

    /// Whether it ships with GHC, and its facts are built in.
    pub fn is_boot(self) -> bool {
        self.entry().is_boot
    }

    /// False if the index records only which version is installed, and leaves the rest to the built-in facts.
    pub fn has_facts(self) -> bool {
        self.entry().has_modules || !self.entry().reexports.is_empty()
    }

    /// The package itself and all that it depends on, directly or not, as far as its index has them.
    pub fn closure(self) -> Vec<Package> {
        let (mut found, mut seen) = (vec![self], FxHashSet::from_iter([self]));
        let mut next = 0;
        while let Some(package) = found.get(next) {
            let dependencies = package.entry().dependencies.iter().filter_map(|name| self.index.package(name));
            found.extend(dependencies.filter(|&dependency| seen.insert(dependency)));
            next += 1;
        }
        found
    }

    /// The module of this name that the package defines, exposed or hidden.
    pub fn module(self, name: &str) -> Option<LibraryModule> {
        self.index.modules_named(name).find(|module| module.package() == self)
    }

    /// The package and module that this package offers as `name`, though it does not define it.
    pub fn reexport(self, name: &str) -> Option<(&'static str, &'static str)> {
        let reexport = self.entry().reexports.iter().find(|reexport| reexport.name == name)?;
        Some((&reexport.package, &reexport.module))
    }

    /// The module of the same index that this package's declarations mean by `name`.
    pub fn home(self, name: &str) -> Option<LibraryModule> {
        let mut candidates = self.index.modules_named(name);
        if candidates.len() <= 1 {
            return candidates.next();
        }
        self.module(name).or_else(|| {
            let visible: Vec<LibraryModule> = self.closure().iter().filter_map(|it| it.module(name)).collect();
            visible.iter().find(|module| module.is_exposed()).or(visible.first()).copied()
        })
    }

    /// Lines for `text::InstanceLine`; `None` if they are damaged.
    pub fn instances(self) -> Option<&'static str> {
        self.index.file().unpack(&self.entry().instances)
    }
}

impl LibraryModule {
    /// One more than the largest [`LibraryModule::number`].
    pub const COUNT: usize = MAX_INDEXES * MAX_MODULES;

    /// Tells apart all the modules of all indexes.
    pub fn number(self) -> u32 {
        self.index.0 * MAX_MODULES as u32 + self.position
    }

    pub fn from_number(number: u32) -> LibraryModule {
        LibraryModule { index: Index(number / MAX_MODULES as u32), position: number % MAX_MODULES as u32 }
    }

    /// Its place among the modules of its index.
    pub fn position(self) -> usize {
        self.position as usize
    }

    fn entry(self) -> &'static ModuleEntry {
        &self.index.file().modules[self.position()]
    }

    pub fn name(self) -> &'static str {
        &self.entry().name
    }

    pub fn package(self) -> Package {
        Package { index: self.index, position: self.entry().package }
    }

    /// Whether other packages may import it.
    pub fn is_exposed(self) -> bool {
        self.entry().exposed
    }

    /// What the functions of `text` read; `None` if it is damaged.
    pub fn text(self) -> Option<&'static str> {
        self.index.file().unpack(&self.entry().text)
    }
}
