//! The format of an index file. `libraries/README.md` describes it, and version 1 must stay readable.
//!
//! A short catalogue names every package and module. The text of each module is compressed on its own, so that a run
//! unpacks only what it uses.

use std::fmt;
use std::io::{Read, Write};
use std::ops::Range;
use std::sync::OnceLock;

use flate2::{Compression, Crc, Decompress, FlushDecompress, Status, bufread::DeflateDecoder, write::DeflateEncoder};
use rustc_hash::FxHashMap;

use super::is_boot_package;
use super::text::set_members;
use crate::version::{GhcVersion, Version, parse_version};

const SIGNATURE: &str = "pslint index ";
const FORMAT_VERSION: &str = "1";

pub const MAX_PACKAGES: usize = 10_000;
pub const MAX_MODULES: usize = 200_000;
/// The words of the catalogue, most of which are kept as strings of their own.
pub const MAX_CATALOGUE_WORDS: usize = 2_000_000;
/// The size in bytes, once unpacked, of the catalogue, of one module, or of one package's instances.
pub const MAX_BLOCK_SIZE: usize = 32 << 20;
/// The size in bytes of a whole index, once unpacked.
pub const MAX_UNPACKED_SIZE: usize = 512 << 20;

/// About how many times larger a catalogue is once unpacked.
const USUAL_RATIO: usize = 4;

/// A package, as it is given to [`write`].
#[derive(Clone, Debug, Default)]
pub struct PackageText {
    pub name: String,
    pub version: Version,
    pub licence: String,
    pub dependencies: Vec<String>,
    /// Empty for a package of which the index records only the version.
    pub modules: Vec<ModuleText>,
    pub reexports: Vec<Reexport>,
    pub instances: String,
}

#[derive(Clone, Debug)]
pub struct ModuleText {
    pub name: String,
    pub exposed: bool,
    pub text: String,
}

/// A module of another package, which a package offers under a name of its own.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Reexport {
    pub name: String,
    pub package: String,
    pub module: String,
}

/// An index file whose catalogue has been read.
pub struct IndexFile {
    pub(super) compiler: GhcVersion,
    /// Sorted by name.
    pub(super) packages: Vec<PackageEntry>,
    /// Sorted by name.
    pub(super) modules: Vec<ModuleEntry>,
    /// The unqualified members of COMPLETE pragmas, sorted, each with the position of the pragma's module.
    pub(super) set_members: Vec<(String, u32)>,
    pub(super) contents: Contents,
    /// Made when a name is first looked up.
    pub(super) directory: OnceLock<Directory>,
}

/// Where an index keeps its blocks.
pub(super) enum Contents {
    /// The whole file.
    Packed(Vec<u8>),
    /// The texts of the built-in facts, one after another, which the build script has unpacked.
    Unpacked(&'static str),
}

/// Positions in an index file's lists, by name.
pub(super) struct Directory {
    pub packages: FxHashMap<&'static str, u32>,
    /// Also has the names that are only re-exported, each with an empty range.
    pub modules: FxHashMap<&'static str, Range<u32>>,
}

pub(super) struct PackageEntry {
    pub name: String,
    pub version: Version,
    pub licence: String,
    pub dependencies: Vec<String>,
    pub reexports: Vec<Reexport>,
    pub has_modules: bool,
    pub is_boot: bool,
    pub instances: Block,
}

pub(super) struct ModuleEntry {
    pub name: String,
    pub package: u32,
    pub exposed: bool,
    pub text: Block,
}

/// Compressed text, which is unpacked once, when it is first asked for.
pub(super) struct Block {
    place: Range<usize>,
    size: usize,
    text: OnceLock<Option<String>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FileError {
    NotAnIndex,
    /// The format's version, which is not one that this program reads.
    OtherFormat(String),
    Damaged(&'static str),
    /// What is over its limit, and the limit.
    TooLarge(&'static str, usize),
    /// The process has loaded this many other indexes.
    TooMany(usize),
}

impl fmt::Display for FileError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            FileError::NotAnIndex => write!(out, "it is not an index that `pslint index` wrote"),
            FileError::OtherFormat(version) => {
                write!(out, "it is in format {version}, and this pslint reads format {FORMAT_VERSION}")
            }
            FileError::Damaged(how) => write!(out, "it is damaged: {how}"),
            FileError::TooLarge(what, limit) => write!(out, "it has more than {limit} {what}"),
            FileError::TooMany(limit) => write!(out, "this process has loaded {limit} other indexes"),
        }
    }
}

impl std::error::Error for FileError {}

const CUT_SHORT: FileError = FileError::Damaged("it is cut short");
const BAD_CATALOGUE: FileError = FileError::Damaged("its list of packages and modules cannot be read");

/// The bytes of an index. They depend only on the facts, and not on the order in which those are given.
pub fn write(compiler: GhcVersion, packages: &[PackageText]) -> Vec<u8> {
    let mut packages: Vec<&PackageText> = packages.iter().collect();
    packages.sort_by_key(|package| &package.name);
    let mut modules: Vec<(&ModuleText, usize)> = (packages.iter().enumerate())
        .flat_map(|(position, package)| package.modules.iter().map(move |module| (module, position)))
        .collect();
    modules.sort_by_key(|&(module, package)| (&module.name, package));

    let (mut catalogue, mut blocks) = (format!("compiler {compiler}\n"), Vec::new());
    let mut store = |text: &str| {
        let packed = deflate(text);
        blocks.extend_from_slice(&packed);
        format!("{} {}", packed.len(), text.len())
    };
    let mut line = |line: fmt::Arguments<'_>| catalogue += &format!("{line}\n");
    for PackageText { name, version, licence, dependencies, reexports, instances, .. } in packages {
        line(format_args!("package {name} {} {} {licence}", show_version(version), store(instances)));
        line(format_args!("depends {}", sorted(dependencies).join(" ")));
        for Reexport { name, package, module } in sorted(reexports) {
            line(format_args!("reexport {name} {package} {module}"));
        }
    }
    for (ModuleText { name, exposed, text }, package) in modules {
        line(format_args!("{} {name} {package} {}", if *exposed { "exposed" } else { "hidden" }, store(text)));
        for member in sorted(&set_members(text).collect::<Vec<_>>()) {
            line(format_args!("complete {member}"));
        }
    }
    seal(&catalogue, &blocks)
}

/// Puts the heading and the checksum before a catalogue and its blocks.
pub fn seal(catalogue: &str, blocks: &[u8]) -> Vec<u8> {
    let packed = deflate(catalogue);
    let body = [&(packed.len() as u32).to_le_bytes(), packed.as_slice(), blocks].concat();
    [format!("{SIGNATURE}{FORMAT_VERSION}\n").as_bytes(), &checksum(&body).to_le_bytes(), &body].concat()
}

pub fn show_version(version: &[u32]) -> String {
    version.iter().map(u32::to_string).collect::<Vec<_>>().join(".")
}

fn sorted<T: Ord + Clone>(items: &[T]) -> Vec<T> {
    let mut items = items.to_vec();
    items.sort();
    items.dedup();
    items
}

fn checksum(bytes: &[u8]) -> u32 {
    let mut crc = Crc::new();
    crc.update(bytes);
    crc.sum()
}

fn deflate(text: &str) -> Vec<u8> {
    let mut encoder = DeflateEncoder::new(Vec::new(), Compression::best());
    encoder.write_all(text.as_bytes()).and_then(|()| encoder.finish()).expect("writing to memory cannot fail")
}

/// `None` unless the bytes unpack to text of at most `limit` bytes.
fn inflate(packed: &[u8], limit: usize) -> Option<String> {
    let mut text = String::with_capacity(packed.len().saturating_mul(USUAL_RATIO).min(limit));
    DeflateDecoder::new(packed).take(limit as u64 + 1).read_to_string(&mut text).ok()?;
    (text.len() <= limit).then_some(text)
}

/// As `inflate`, in one step, for text whose size is known.
fn inflate_block(packed: &[u8], size: usize) -> Option<String> {
    let mut bytes = Vec::with_capacity(size + 1);
    let status = Decompress::new(false).decompress_vec(packed, &mut bytes, FlushDecompress::Finish).ok()?;
    String::from_utf8(bytes).ok().filter(|text| status == Status::StreamEnd && text.len() <= size)
}

/// The checksum that the file states, and the bytes that it covers.
fn after_heading(bytes: &[u8]) -> Result<(u32, &[u8]), FileError> {
    const MAX_DIGITS: usize = 9;
    let rest = bytes.strip_prefix(SIGNATURE.as_bytes()).ok_or(FileError::NotAnIndex)?;
    let (version, rest) = rest.split_at(rest.iter().take(MAX_DIGITS).take_while(|byte| byte.is_ascii_digit()).count());
    match rest {
        [] => Err(CUT_SHORT),
        [b'\r', ..] => Err(FileError::Damaged("its line ends were converted, as if it were text")),
        [b'\n', rest @ ..] if version == FORMAT_VERSION.as_bytes() => {
            let (sum, body) = rest.split_first_chunk().ok_or(CUT_SHORT)?;
            Ok((u32::from_le_bytes(*sum), body))
        }
        [b'\n', ..] if !version.is_empty() => Err(FileError::OtherFormat(String::from_utf8_lossy(version).into())),
        _ => Err(FileError::NotAnIndex),
    }
}

impl IndexFile {
    pub fn read(bytes: Vec<u8>) -> Result<IndexFile, FileError> {
        let (sum, body) = after_heading(&bytes)?;
        if checksum(body) != sum {
            return Err(FileError::Damaged("its checksum does not match"));
        }
        let (length, rest) = body.split_first_chunk().ok_or(CUT_SHORT)?;
        let (packed, blocks) = rest.split_at_checked(u32::from_le_bytes(*length) as usize).ok_or(CUT_SHORT)?;
        let catalogue = inflate(packed, MAX_BLOCK_SIZE).ok_or(BAD_CATALOGUE)?;
        // A word and the space after it take two bytes, so a short catalogue need not be counted.
        if catalogue.len() / 2 > MAX_CATALOGUE_WORDS && catalogue.split_ascii_whitespace().count() > MAX_CATALOGUE_WORDS
        {
            return Err(FileError::TooLarge("words in its catalogue", MAX_CATALOGUE_WORDS));
        }
        let blocks = Blocks { rest: bytes.len() - blocks.len()..bytes.len(), are_packed: true, unpacked: 0 };
        IndexFile::with_catalogue(&catalogue, blocks, Contents::Packed(bytes))
    }

    pub(super) fn of_unpacked(catalogue: &str, texts: &'static str) -> Result<IndexFile, FileError> {
        let blocks = Blocks { rest: 0..texts.len(), are_packed: false, unpacked: 0 };
        IndexFile::with_catalogue(catalogue, blocks, Contents::Unpacked(texts))
    }

    fn with_catalogue(catalogue: &str, mut blocks: Blocks, contents: Contents) -> Result<IndexFile, FileError> {
        let mut lines = catalogue.lines();
        let compiler = lines.next().and_then(|line| line.strip_prefix("compiler ")?.parse().ok());
        let mut file = IndexFile {
            compiler: compiler.ok_or(BAD_CATALOGUE)?,
            packages: Vec::new(),
            modules: Vec::new(),
            set_members: Vec::new(),
            contents,
            directory: OnceLock::new(),
        };
        for line in lines {
            file.read_line(line, &mut blocks).ok_or(BAD_CATALOGUE)?;
            file.check_limits(&blocks)?;
        }
        let is_sorted = file.packages.is_sorted_by(|left, right| left.name < right.name)
            && file.modules.is_sorted_by(|left, right| (&left.name, left.package) < (&right.name, right.package));
        file.set_members.sort();
        if is_sorted { Ok(file) } else { Err(BAD_CATALOGUE) }
    }

    fn read_line(&mut self, line: &str, blocks: &mut Blocks) -> Option<()> {
        let mut words = line.split_ascii_whitespace();
        let keyword = words.next()?;
        let mut word = || words.next().map(str::to_owned);
        match keyword {
            "package" => {
                let (name, version) = (word()?, parse_version(&word()?)?);
                let instances = blocks.next(&mut words)?;
                let (licence, dependencies, reexports) = (words.collect::<Vec<_>>().join(" "), Vec::new(), Vec::new());
                let has_modules = false;
                self.packages.push(PackageEntry {
                    is_boot: is_boot_package(&name),
                    name,
                    version,
                    licence,
                    dependencies,
                    reexports,
                    has_modules,
                    instances,
                });
            }
            "depends" => self.packages.last_mut()?.dependencies = words.map(str::to_owned).collect(),
            "reexport" => {
                self.packages.last_mut()?.reexports.push(Reexport { name: word()?, package: word()?, module: word()? });
            }
            "exposed" | "hidden" => {
                let (name, package) = (word()?, words.next()?.parse::<u32>().ok()?);
                self.packages.get_mut(package as usize)?.has_modules = true;
                let (exposed, text) = (keyword == "exposed", blocks.next(&mut words)?);
                self.modules.push(ModuleEntry { name, package, exposed, text });
            }
            "complete" => self.set_members.push((word()?, self.modules.len().checked_sub(1)? as u32)),
            _ => return None,
        }
        Some(())
    }

    fn check_limits(&self, blocks: &Blocks) -> Result<(), FileError> {
        let counts = [
            ("packages", self.packages.len(), MAX_PACKAGES),
            ("modules", self.modules.len(), MAX_MODULES),
            ("bytes once unpacked", blocks.unpacked, MAX_UNPACKED_SIZE),
        ];
        match counts.into_iter().find(|&(_, count, limit)| count > limit) {
            Some((what, _, limit)) => Err(FileError::TooLarge(what, limit)),
            None => Ok(()),
        }
    }

    pub(super) fn directory(&'static self) -> &'static Directory {
        self.directory.get_or_init(|| {
            let mut modules = FxHashMap::with_capacity_and_hasher(self.modules.len(), Default::default());
            for (position, module) in (0..).zip(&self.modules) {
                modules.entry(module.name.as_str()).or_insert(position..position).end += 1;
            }
            for reexport in self.packages.iter().flat_map(|package| &package.reexports) {
                modules.entry(reexport.name.as_str()).or_default();
            }
            Directory {
                packages: self.packages.iter().map(|package| package.name.as_str()).zip(0..).collect(),
                modules,
            }
        })
    }

    /// `None` if the block is damaged.
    pub(super) fn unpack<'f>(&'f self, block: &'f Block) -> Option<&'f str> {
        match &self.contents {
            Contents::Packed(bytes) => {
                block.text.get_or_init(|| inflate_block(&bytes[block.place.clone()], block.size)).as_deref()
            }
            Contents::Unpacked(texts) => texts.get(block.place.clone()),
        }
    }

    /// Every block in the order of the file, under a name. This is for tools; a check reads only what it needs.
    pub fn texts(&self) -> impl Iterator<Item = (&str, &str, Option<&str>)> {
        let instances = self.packages.iter().map(|it| (it.name.as_str(), "instances", self.unpack(&it.instances)));
        let package = |module: &ModuleEntry| self.packages[module.package as usize].name.as_str();
        instances.chain(self.modules.iter().map(move |it| (package(it), it.name.as_str(), self.unpack(&it.text))))
    }
}

/// The blocks follow each other in the order in which the catalogue names them.
struct Blocks {
    rest: Range<usize>,
    are_packed: bool,
    unpacked: usize,
}

impl Blocks {
    fn next<'w>(&mut self, words: &mut impl Iterator<Item = &'w str>) -> Option<Block> {
        let mut number = || words.next()?.parse::<usize>().ok();
        let (packed, size) = (number()?, number()?);
        let length = if self.are_packed { packed } else { size };
        if length > self.rest.len() || size > MAX_BLOCK_SIZE {
            return None;
        }
        let place = self.rest.start..self.rest.start + length;
        self.rest.start = place.end;
        self.unpacked += size;
        Some(Block { place, size, text: OnceLock::new() })
    }
}
