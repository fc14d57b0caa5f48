//! Sorts a component's `ghc-options` and `cpp-options` by what they set.

use std::path::{Path, PathBuf};

/// The options of GHC that may take the next word, which is then no option itself.
const WITH_ARGUMENT: [&str; 9] = ["-optF", "-optL", "-opta", "-optc", "-optcxx", "-optl", "-pgmF", "-pgmL", "-pgmP"];

#[derive(Default)]
pub(super) struct Options {
    pub extensions: Vec<String>,
    /// Those that belong in no other field. An option for CPP is written `-optPOPTION`.
    pub ghc_options: Vec<String>,
    pub defines: Vec<String>,
    pub include_folders: Vec<PathBuf>,
    pub source_folders: Vec<PathBuf>,
}

impl Options {
    /// Paths in options start from `folder`, which is the package's.
    pub fn add_ghc_options(&mut self, options: &[String], folder: &Path) {
        let mut for_cpp = Vec::new();
        let mut options = options.iter().map(String::as_str);
        while let Some(option) = options.next() {
            if let Some(extension) = option.strip_prefix("-X").or((option == "-cpp").then_some("CPP")) {
                self.extensions.push(extension.to_owned());
            } else if let Some(paths) = option.strip_prefix("-i").filter(|_| !option.starts_with("-ignore-")) {
                let paths = paths.split(':').filter(|path| !path.is_empty());
                self.source_folders.extend(paths.map(|path| folder.join(path)));
            } else if let Some(attached) = option.strip_prefix("-optP") {
                for_cpp.extend(if attached.is_empty() {
                    options.next()
                } else {
                    Some(attached.trim_start_matches('='))
                });
            } else if matches!(option.get(..2), Some("-D" | "-U" | "-I")) {
                for_cpp.push(option);
            } else {
                self.ghc_options.push(option.to_owned());
                self.ghc_options
                    .extend(WITH_ARGUMENT.contains(&option).then(|| options.next()).flatten().map(str::to_owned));
            }
        }
        self.add_cpp_options(for_cpp.into_iter(), folder);
    }

    /// Cabal passes each of the `cpp-options` to the preprocessor as it is.
    pub fn add_cpp_options<'o>(&mut self, mut options: impl Iterator<Item = &'o str>, folder: &Path) {
        while let Some(option) = options.next() {
            let Some((flag @ ("-D" | "-U" | "-I"), attached)) = option.split_at_checked(2) else {
                self.ghc_options.push(format!("-optP{option}"));
                continue;
            };
            let argument = if attached.is_empty() { options.next().unwrap_or_default() } else { attached };
            match flag {
                "-D" => self.define(argument),
                "-U" => self.undefine(argument),
                _ => self.include_folders.push(folder.join(argument)),
            }
        }
    }

    /// Takes `NAME` or `NAME=VALUE`.
    pub fn define(&mut self, definition: &str) {
        let name = macro_name(definition);
        self.ghc_options.retain(|option| option.strip_prefix("-optP-U") != Some(name));
        self.defines.push(definition.to_owned());
    }

    /// A macro that no option has defined may be one of GHC's own, which only the preprocessor can remove.
    fn undefine(&mut self, name: &str) {
        let count = self.defines.len();
        self.defines.retain(|definition| macro_name(definition) != name);
        if self.defines.len() == count {
            self.ghc_options.push(format!("-optP-U{name}"));
        }
    }
}

fn macro_name(definition: &str) -> &str {
    definition.split(['=', '(']).next().unwrap_or_default()
}
