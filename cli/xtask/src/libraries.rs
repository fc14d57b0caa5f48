//! Regenerates the built-in facts from the packages that the `ghc` on the PATH has installed, or prints an index.

use std::fmt::Write as _;
use std::fs;
use std::io::{self, Write as _};
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicUsize;

use pslint_analyzer::indexer::{Compiler, Keep, Plan, Wanted};
use pslint_analyzer::library::file::{IndexFile, show_version};
use pslint_analyzer::library::{BOOT_PACKAGES, is_boot_package};
use pslint_analyzer::version::{GhcVersion, Range};

/// As packages spell them. The first four are the older names of Cabal.
const PERMISSIVE_LICENCES: [&str; 12] = [
    "BSD2",
    "BSD3",
    "PublicDomain",
    "LicenseRef-PublicDomain",
    "Apache-2.0",
    "BSD-2-Clause",
    "BSD-3-Clause",
    "CC0-1.0",
    "ISC",
    "MIT",
    "Unlicense",
    "Zlib",
];

#[derive(clap::Args)]
pub struct Arguments {
    /// Print the facts in this index instead, each line after its package and module
    #[arg(long, value_name = "FILE")]
    print: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> io::Result<bool> {
    match &arguments.print {
        Some(index) => print(index),
        None => generate(&crate::checkout().join("analyzer/libraries")),
    }
}

fn print(index: &Path) -> io::Result<bool> {
    let file = IndexFile::read(fs::read(index)?).map_err(io::Error::other)?;
    let mut out = io::BufWriter::new(io::stdout().lock());
    for (package, module, text) in file.texts() {
        for line in text.ok_or_else(|| io::Error::other(format!("{module} of {package} is damaged")))?.lines() {
            writeln!(out, "{package} {module}: {line}")?;
        }
    }
    out.flush().map(|()| true)
}

fn generate(folder: &Path) -> io::Result<bool> {
    let compiler = Compiler::find(Path::new("ghc")).map_err(io::Error::other)?;
    if compiler.version != GhcVersion::DEFAULT {
        let (expected, found) = (GhcVersion::DEFAULT, compiler.version);
        return Err(io::Error::other(format!("the built-in facts are those of GHC {expected}, but `ghc` is {found}")));
    }
    let list = fs::read_to_string(folder.join("packages.txt"))?;
    let listed = list.lines().filter(|line| !line.starts_with('#')).flat_map(str::split_whitespace);
    let wanted = |name: &str| Wanted { name: name.to_owned(), allowed: Range::any(), is_optional: false };
    let wanted: Vec<Wanted> = BOOT_PACKAGES.into_iter().chain(listed).map(wanted).collect();
    let keep = |name: &str| if wanted.iter().any(|it| it.name == name) { Keep::Facts } else { Keep::Nothing };
    let plan = Plan::new(compiler, &wanted, &keep).map_err(io::Error::other)?;

    let mut origins = String::from(include_str!("libraries/origins.md"));
    let mut is_permissive = true;
    for package in plan.packages() {
        let (name, version, licence) = (&package.name, show_version(&package.version), &package.licence);
        let origin = if is_boot_package(name) { "GHC" } else { "Debian 13" };
        writeln!(origins, "| {name} | {version} | {licence} | {origin} |").map_err(io::Error::other)?;
        if !licence.split(" OR ").any(|licence| PERMISSIVE_LICENCES.contains(&licence)) {
            eprintln!("error: the licence of {name}, {licence}, is not known to be permissive");
            is_permissive = false;
        }
    }
    if !is_permissive {
        return Ok(false);
    }
    eprintln!("Reading {} modules of {} packages", plan.module_count(), plan.packages().count());
    let indexed = plan.run(&AtomicUsize::new(0)).map_err(io::Error::other)?;
    indexed.left_out.iter().for_each(|entry| eprintln!("left out: {entry}"));
    replace(&folder.join("built-in.index"), &indexed.bytes)?;
    replace(&folder.join("ORIGINS.md"), origins.as_bytes()).map(|()| true)
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let draft = path.with_extension("tmp");
    fs::write(&draft, bytes)?;
    fs::rename(&draft, path)
}
