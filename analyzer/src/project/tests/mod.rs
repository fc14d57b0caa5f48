mod cabal;
mod compilers;
mod dependencies;
mod hpack;
mod imports;
mod limits;
mod projects;
mod repository;

use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use flate2::Compression;
use flate2::write::GzEncoder;

use super::{Located, Settings, Unit, Workspace};
use crate::files::Memory;
use crate::symbol::Symbol;

struct Fixture {
    files: Memory,
    settings: Settings,
}

fn fixture(files: &[(&str, &str)]) -> Fixture {
    Fixture { files: Memory::new(files.iter().copied()), settings: Settings::default() }
}

/// The package `p` in the folder `/p`, with these stanzas.
fn package(stanzas: &str) -> Fixture {
    fixture(&[("p/p.cabal", &format!("name: p\nversion: 1.0\n{stanzas}"))])
}

impl Fixture {
    fn with(mut self, path: &str, contents: impl AsRef<[u8]>) -> Fixture {
        self.files.insert(Path::new(path), contents.as_ref().to_vec());
        self
    }

    /// Adds empty files.
    fn sources(self, paths: &str) -> Fixture {
        paths.split_whitespace().fold(self, |fixture, path| fixture.with(path, ""))
    }

    fn set(mut self, change: impl FnOnce(&mut Settings)) -> Fixture {
        change(&mut self.settings);
        self
    }

    fn workspace(&self) -> Workspace<'_> {
        Workspace::new(&self.files, &self.settings).unwrap()
    }

    /// The unit of a file in a project that is understood in full.
    fn unit(&self, file: &str) -> Arc<Unit> {
        let workspace = self.workspace();
        let unit = workspace.unit_of(Path::new(file));
        assert_eq!(workspace.warnings(), [""; 0]);
        unit
    }

    fn extensions(&self, file: &str) -> String {
        self.unit(file).extensions.join(" ")
    }

    fn builds(&self, file: &str) -> bool {
        self.unit(file).builds(Path::new(file))
    }

    fn warnings(&self, file: &str) -> Vec<String> {
        let workspace = self.workspace();
        workspace.unit_of(Path::new(file));
        workspace.warnings()
    }

    /// `import` is a module's name, after `package:` or before `-boot` if need be.
    fn locate(&self, importer: &str, importer_module: &str, import: &str) -> Located {
        let (package, module) =
            import.split_once(':').map_or((None, import), |(package, module)| (Some(package), module));
        let workspace = self.workspace();
        let (unit, boot) = (workspace.unit_of(Path::new(importer)), module.ends_with("-boot"));
        let importer = workspace.importer(&unit, Path::new(importer), importer_module);
        let located = workspace.find_module(&importer, Symbol::new(module.trim_end_matches("-boot")), package, boot);
        assert_eq!(workspace.warnings(), [""; 0]);
        located.into_owned()
    }

    fn find(&self, importer: &str, import: &str) -> String {
        describe(self.locate(importer, "Main", import))
    }

    fn imported_unit(&self, importer: &str, import: &str) -> Arc<Unit> {
        match self.locate(importer, "Main", import) {
            Located::Source { unit, .. } => unit,
            other => panic!("{import} is {other:?}"),
        }
    }
}

/// Resolves a plain import of `module` in a file whose module is named after it.
fn find(workspace: &Workspace<'_>, unit: &Arc<Unit>, path: &Path, module: &str) -> Located {
    let own_name = path.file_stem().unwrap().to_str().unwrap();
    workspace.find_module(&workspace.importer(unit, path, own_name), Symbol::new(module), None, false).into_owned()
}

fn describe(located: Located) -> String {
    match located {
        Located::Source { path, .. } => path.display().to_string(),
        Located::Library(module) => format!("{}:{}", module.package().name(), module.name()),
        other => format!("{other:?}"),
    }
}

/// Names go into the headers unchecked.
fn header(path: &str, size: u64) -> tar::Header {
    let mut header = tar::Header::new_ustar();
    header.as_old_mut().name[..path.len()].copy_from_slice(path.as_bytes());
    header.set_size(size);
    header.set_cksum();
    header
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn archive(files: &[(&str, &str)]) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for (path, text) in files {
        builder.append(&header(path, text.len() as u64), text.as_bytes()).unwrap();
    }
    gzip(&builder.into_inner().unwrap())
}
