//! Reads a YAML file together with those that it takes in through `!include`.
//!
//! The files are spliced as text, because an anchor in an included file is used by the file that includes it:
//!
//! ```yaml
//! _common: !include ../common.yaml
//! <<: *defaults
//! ```

use std::cell::Cell;
use std::path::Path;
use std::rc::Rc;

use super::problem::Problem;
use super::reader::{MAX_PROJECT_FILE_SIZE, Reader};
use super::yaml::Yaml;

/// The most files that one file may take in, whether through `!include` or hpack's `defaults`.
pub(super) const MAX_INCLUDED_FILES: usize = 64;

/// `size` is the running total of the documents that share one limit.
pub(super) fn read_yaml(reader: &Reader<'_>, file: &Path, size: &Cell<usize>) -> Option<Yaml> {
    let mut splicer = Splicer { reader, text: String::new(), origins: Vec::new(), files: 0 };
    splicer.splice(file.into(), 0)?;
    let report = |problem: Problem| {
        let origin = problem.line.and_then(|line| splicer.origins.get((line as usize).checked_sub(1)?));
        match origin {
            Some((file, line)) => reader.warn(file, [Problem::new(Some(*line), problem.message)]),
            None => reader.warn(file, [Problem::new(None, problem.message)]),
        }
    };
    Yaml::parse(&splicer.text, size).map_err(report).ok()
}

struct Splicer<'s> {
    reader: &'s Reader<'s>,
    text: String,
    /// The file and line of each line of `text`.
    origins: Vec<(Rc<Path>, u32)>,
    files: usize,
}

impl Splicer<'_> {
    fn splice(&mut self, file: Rc<Path>, indent: usize) -> Option<()> {
        self.files += 1;
        let text = self.reader.text(&file)?;
        for (number, line) in (1..).zip(text.lines()).filter(|(_, line)| line.trim_end() != "---") {
            let include = split_include(line);
            let own = include.map_or(line, |(before, _)| before);
            if self.files > MAX_INCLUDED_FILES || self.text.len() + indent + own.len() > MAX_PROJECT_FILE_SIZE {
                let message = format!(
                    "includes pass the limit of {MAX_INCLUDED_FILES} files or {} MiB",
                    MAX_PROJECT_FILE_SIZE >> 20
                );
                self.reader.warn(&file, [Problem::new(Some(number), message)]);
                return None;
            }
            self.text.extend([&" ".repeat(indent), own, "\n"]);
            self.origins.push((file.clone(), number));
            if let Some((before, name)) = include {
                self.splice(self.reader.resolve(&file.with_file_name(name)).into(), indent + before.len())?;
            }
        }
        Some(())
    }
}

/// What precedes an `!include` that is the last value on its line, and the file that it names.
fn split_include(line: &str) -> Option<(&str, &str)> {
    let code = line.split(" #").next().filter(|code| !code.trim_start().starts_with('#'))?;
    let (before, name) = code.split_once("!include ")?;
    let last = before.split_whitespace().next_back();
    let starts_value = last.is_none_or(|word| word.ends_with(':') || word == "-" || word.starts_with('&'));
    starts_value.then(|| (before, name.trim().trim_matches(['"', '\''])))
}
