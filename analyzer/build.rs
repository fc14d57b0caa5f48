//! Unpacks the built-in facts of libraries, so that no run has to. `libraries/README.md` describes the file.

use std::io::{self, BufRead};
use std::path::PathBuf;
use std::{env, fs};

use flate2::bufread::DeflateDecoder;

const INDEX: &str = "libraries/built-in.index";
/// The checksum and the catalogue's length, which follow the heading.
const NUMBER_BYTES: usize = 8;

/// Writes the catalogue, and after it the text of each block in turn.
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
    fs::write(folder.join("catalogue.txt"), catalogue)?;
    fs::write(folder.join("blocks.txt"), blocks)
}
