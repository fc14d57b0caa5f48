//! Regenerates `interfaces/` from the libraries of the `ghc` on the `PATH`.
//!
//! `Generate.hs` does the reading and printing, through GHC's own API; this program runs it and stores the files.

use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};

/// Every library that ships with GHC, apart from the compiler itself and Cabal.
const PACKAGES: &str = "array base binary bytestring containers deepseq directory exceptions filepath ghc-bignum \
    ghc-boot ghc-boot-th ghc-compact ghc-heap ghc-prim haskeline hpc integer-gmp mtl parsec pretty process stm \
    template-haskell terminfo text time transformers unix xhtml";

fn main() -> ExitCode {
    match generate() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn generate() -> Result<(), Box<dyn Error>> {
    let version = ghc(&["--numeric-version"])?;
    if !version.starts_with("9.6.") {
        return Err(format!("the generator uses the API of GHC 9.6, but `ghc` is {}", version.trim()).into());
    }
    let packages: Vec<&str> = PACKAGES.split_whitespace().collect();
    let call = format!("generate {:?} {packages:?}", ghc(&["--print-libdir"])?.trim());
    let output = ghc(&["-ignore-dot-ghci", "-package-env=-", "-package=ghc", "-Wall", "Generate.hs", "-e", &call])?;

    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("interfaces");
    for file in output.split("-- file ").skip(1) {
        let (name, text) = file.split_once('\n').ok_or("the generator's output is cut short")?;
        replace(&folder.join(format!("{name}.txt")), text)?;
    }
    replace(&folder.join("GHC_VERSION"), &version)
}

/// Runs GHC in the generator's folder and returns what it prints.
fn ghc(arguments: &[&str]) -> Result<String, Box<dyn Error>> {
    let output = Command::new("ghc")
        .args(arguments)
        .current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/generate_interfaces"))
        .stderr(Stdio::inherit())
        .output()
        .map_err(|error| format!("cannot run `ghc`: {error}"))?;
    if !output.status.success() {
        return Err(format!("`ghc` failed ({})", output.status).into());
    }
    Ok(String::from_utf8(output.stdout)?.replace("\r\n", "\n"))
}

fn replace(path: &Path, text: &str) -> Result<(), Box<dyn Error>> {
    let draft = path.with_extension("tmp");
    fs::write(&draft, text)
        .and_then(|()| fs::rename(&draft, path))
        .map_err(|error| format!("cannot write {}: {error}", path.display()).into())
}
