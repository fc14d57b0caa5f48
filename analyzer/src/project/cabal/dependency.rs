//! The entries of `build-depends`, `mixins` and `reexported-modules`.

use super::bounds::parse_range;
use super::scanner::{MAX_LIST_LENGTH, Scanner, entries, without_placeholders, words};
use crate::version::Range;

/// No file system could hold a package with a longer name.
pub const MAX_NAME_LENGTH: usize = 255;

/// A library of some package.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LibraryName {
    pub package: String,
    /// `None` for the package's main library.
    pub library: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Dependency {
    pub name: LibraryName,
    pub range: Range,
}

/// Reads `package`, `package:library` or `package:{library, library}`.
fn library_names(scanner: &mut Scanner<'_>) -> Option<Vec<LibraryName>> {
    let package = without_placeholders(scanner.name());
    let libraries = if !scanner.eat(":") {
        vec![package.clone()]
    } else if scanner.eat("{") {
        let names = words(scanner.take_while(|c| c != '}'));
        scanner.expect("}")?;
        names
    } else {
        vec![scanner.name().to_owned()]
    };
    let name =
        |library: String| LibraryName { package: package.clone(), library: (library != package).then_some(library) };
    ((1..=MAX_NAME_LENGTH).contains(&package.len()) && libraries.len() <= MAX_LIST_LENGTH)
        .then(|| libraries.into_iter().map(name).collect())
}

/// One dependency for each library that the entry names, and whether its bounds were understood.
pub fn parse_dependency(entry: &str) -> (Vec<Dependency>, bool) {
    let mut scanner = Scanner::new(entry);
    let Some(names) = library_names(&mut scanner) else { return (Vec::new(), false) };
    let range = parse_range(scanner.rest());
    let understood = range.is_some() || scanner.rest().contains('@');
    let range = range.unwrap_or_else(Range::any);
    (names.into_iter().map(|name| Dependency { name, range: range.clone() }).collect(), understood)
}

/// A module and the name under which it is seen.
#[derive(Clone, Debug)]
pub struct Renaming {
    pub original: String,
    pub visible: String,
}

impl Renaming {
    /// Reads `Module` or `Module as Name`.
    fn parse(entry: &str) -> Option<Renaming> {
        match entry.split_whitespace().collect::<Vec<&str>>()[..] {
            [original @ visible] | [original, "as", visible] => {
                Some(Renaming { original: original.to_owned(), visible: visible.to_owned() })
            }
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Reexport {
    pub package: Option<String>,
    pub module: Renaming,
}

impl Reexport {
    pub fn parse(entry: &str) -> Option<Reexport> {
        let (package, module) = match entry.split_once(':') {
            Some((package, module)) => (Some(package.trim().to_owned()), module),
            None => (None, entry),
        };
        Some(Reexport { package, module: Renaming::parse(module)? })
    }
}

#[derive(Clone, Debug)]
pub struct Mixin {
    pub name: LibraryName,
    selection: Selection,
}

#[derive(Clone, Debug)]
enum Selection {
    Hiding(Vec<String>),
    Only(Vec<Renaming>),
}

impl Mixin {
    /// A `requires` clause is ignored: it fills signatures, whose contents stay unknown.
    pub fn parse(entry: &str) -> Option<Mixin> {
        let mut scanner = Scanner::new(entry);
        let name = library_names(&mut scanner)?.pop()?;
        let hiding = scanner.eat("hiding");
        let list = if scanner.eat("(") {
            Some(scanner.closed(|inside| Some(inside.take_while(|c| c != ')').to_owned()))?)
        } else {
            None
        };
        let selection = match list {
            Some(list) if !hiding => Selection::Only(entries(&list).map(Renaming::parse).collect::<Option<_>>()?),
            hidden => Selection::Hiding(words(&hidden.unwrap_or_default())),
        };
        (scanner.is_done() || scanner.sees("requires")).then_some(Mixin { name, selection })
    }

    /// The library's own name for the module that this mixin shows as `visible`.
    pub fn original<'m>(&'m self, visible: &'m str) -> Option<&'m str> {
        match &self.selection {
            Selection::Hiding(hidden) => hidden.iter().all(|name| name != visible).then_some(visible),
            Selection::Only(shown) => Some(&shown.iter().find(|renaming| renaming.visible == visible)?.original),
        }
    }
}
