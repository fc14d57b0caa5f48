//! Scripts, which carry their build settings in a comment or a `#!` line.
//!
//! ```haskell
//! #!/usr/bin/env cabal
//! {- cabal:
//! build-depends: base
//! default-extensions: LambdaCase
//! -}
//! ```
//!
//! ```haskell
//! #!/usr/bin/env stack
//! -- stack script --snapshot lts-22.43 --package text --ghc-options -XLambdaCase
//! ```

use std::path::Path;
use std::sync::Arc;

use super::cabal::description::Description;
use super::cabal::fields::{self, Item};
use super::cabal::scanner::options;
use super::project_file::ProjectFile;
use super::reader::{MAX_PROJECT_FILE_SIZE, Reader};
use crate::version::GhcVersion;

/// The part of a script that says how it is built.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Header {
    /// The texts of the `cabal` and `project` blocks, each after as many empty lines as precede it in the file.
    Cabal { component: String, project: String },
    /// The arguments of stack, or of `runghc` in `#!` lines.
    Arguments(Vec<String>),
}

impl Header {
    pub fn of(text: &str) -> Option<Header> {
        if let Some(component) = block(text, "{- cabal:") {
            return Some(Header::Cabal { component, project: block(text, "{- project:").unwrap_or_default() });
        }
        let is_shebang = |line: &&str| line.starts_with("#!");
        let shebangs = &text[..text.split_inclusive('\n').take_while(is_shebang).map(str::len).sum()];
        let arguments = match stack_comment(&text[shebangs.len()..]) {
            Some(comment) => options(comment),
            None if shebangs.contains(" -X") || shebangs.contains(" -W") => options(shebangs),
            None => return None,
        };
        // One quoted argument may hold several options, as in `--ghc-options "-Wall -XGADTs"`.
        Some(Header::Arguments(arguments.iter().flat_map(|word| split_argument(word)).map(str::to_owned).collect()))
    }

    /// The package of one executable that the script stands for, and the settings of its project.
    pub fn describe(&self, reader: &Reader<'_>, script: &Path) -> (Arc<Description>, ProjectFile) {
        let mut problems = Vec::new();
        let (body, project) = match self {
            Header::Cabal { component, project } => {
                let mut body = vec![Item::field("default-language", "Haskell2010")];
                body.extend(fields::parse(component, &mut problems));
                (body, ProjectFile::of_script(reader, script, &fields::parse(project, &mut problems)))
            }
            Header::Arguments(arguments) => translate(arguments),
        };
        let main = Item::field("main-is", script.file_name().unwrap_or_default().to_string_lossy());
        let executable = Item::section("executable", "script", [vec![main], body].concat());
        let description = Description::new(script.to_owned(), vec![Item::field("name", ""), executable], &mut problems);
        reader.warn(script, problems);
        (Arc::new(description), project)
    }
}

/// The lines between `opening` and `-}`, each of which stands alone on its line.
fn block(text: &str, opening: &str) -> Option<String> {
    let found =
        memchr::memmem::find_iter(text.as_bytes(), opening).find(|&at| at == 0 || text[..at].ends_with('\n'))?;
    let (rest_of_line, rest) = text[found + opening.len()..].split_once('\n')?;
    let inside = &rest[..rest.split_inclusive('\n').take_while(|line| line.trim_end() != "-}").map(str::len).sum()];
    let is_block = rest_of_line.trim().is_empty() && inside.len() < rest.len().min(MAX_PROJECT_FILE_SIZE);
    is_block.then(|| "\n".repeat(text[..found].matches('\n').count() + 1) + inside)
}

/// The arguments in the first comment, if it starts with the word `stack`.
fn stack_comment(text: &str) -> Option<&str> {
    let text = text.trim_start();
    let comment = match text.strip_prefix("{-") {
        Some(inside) => inside.split_once("-}")?.0,
        None => text.strip_prefix("--")?.lines().next()?,
    };
    let arguments = comment.trim_start().strip_prefix("stack")?;
    let is_command = |word: &str| matches!(word, "script" | "runghc" | "runhaskell") || word.starts_with("--");
    Some(arguments)
        .filter(|_| arguments.starts_with(char::is_whitespace) && arguments.split_whitespace().any(is_command))
}

fn split_argument(argument: &str) -> impl Iterator<Item = &str> {
    let (flag, value) = argument.split_once('=').filter(|_| argument.starts_with("--")).unwrap_or((argument, ""));
    [flag, value].into_iter().flat_map(|words| words.split([' ', '\''])).filter(|word| !word.is_empty())
}

fn translate(arguments: &[String]) -> (Vec<Item>, ProjectFile) {
    // The language is left to GHC.
    let mut body = vec![Item::field("default-language", ""), Item::field("build-depends", "base")];
    let mut project = ProjectFile::default();
    let mut words = arguments.iter().map(String::as_str);
    while let Some(word) = words.next() {
        let mut value = || words.next().unwrap_or_default();
        match word {
            "--snapshot" | "--resolver" => project.set_snapshot(value()),
            "--compiler" => project.compiler = GhcVersion::of_compiler(value()),
            "--package" => body.push(Item::field("build-depends", value())),
            _ if matches!(word.get(..2), Some("-X" | "-W" | "-w" | "-D" | "-i" | "-f")) && word != "-i" => {
                body.push(Item::field("ghc-options", word));
            }
            _ => {}
        }
    }
    (body, project)
}
