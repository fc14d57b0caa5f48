//! Unpacks the built-in facts of libraries, so that no run has to. `libraries/README.md` describes the file.

use std::io::{self, BufRead};
use std::path::PathBuf;
use std::{env, fs};

use flate2::bufread::DeflateDecoder;

const INDEX: &str = "libraries/built-in.index";
/// The checksum and the catalogue's length, which follow the heading.
const NUMBER_BYTES: usize = 8;

/// Writes the catalogue, the text of each block in turn, and once more the start of each pattern signature.
fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed={INDEX}");
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    let file = fs::read(INDEX)?;
    let mut rest = file.as_slice();
    rest.skip_until(b'\n')?;
    rest.consume(NUMBER_BYTES);
    // Each packed text marks its own end.
    let (mut catalogue, mut blocks) = (Vec::new(), Vec::new());
    io::copy(&mut DeflateDecoder::new(&mut rest), &mut catalogue)?;
    while !rest.is_empty() {
        io::copy(&mut DeflateDecoder::new(&mut rest), &mut blocks)?;
    }
    let text = str::from_utf8(&blocks).map_err(io::Error::other)?;
    let signatures =
        text.lines().filter(|line| line.starts_with("pattern ")).filter_map(|line| line.split_once(" :: "));
    let synonyms: Vec<&str> = signatures.map(|(head, _)| head).collect();
    fs::write(folder.join("synonyms.txt"), synonyms.join("\n"))?;
    fs::write(folder.join("catalogue.txt"), catalogue)?;
    fs::write(folder.join("blocks.txt"), blocks)
}
