//! Path patterns: globs with `{a,b}`, anchored as in a `.gitignore`.

use std::path::{Path, PathBuf};

use globset::{ErrorKind, GlobBuilder, GlobSet};

use crate::error::Error;
use crate::paths;

#[derive(Clone, Debug)]
pub struct PathPattern {
    /// The folder from which the glob starts.
    folder: PathBuf,
    /// Empty if the pattern has no wildcard, and so is just `folder`.
    glob: GlobSet,
    /// It matches one name, at any depth.
    floats: bool,
}

impl PathPattern {
    /// A pattern with no `/` but a last one matches a name at any depth; any other starts from `folder`.
    pub fn new(folder: &Path, text: &str) -> Result<PathPattern, Error> {
        let text = &*paths::portable(Path::new(text));
        let name = text.trim_end_matches('/');
        if name.contains('/') || matches!(name, "." | "..") {
            return Ok(PathPattern::anchored(folder, text)?.1);
        }
        Ok(PathPattern { folder: folder.to_owned(), glob: compile(name, text)?, floats: true })
    }

    /// A pattern that starts from `folder`, and the part of `text` before its first wildcard.
    pub fn anchored(folder: &Path, text: &str) -> Result<(PathBuf, PathPattern), Error> {
        let fixed = match text.find(WILDCARDS) {
            Some(wildcard) => text[..wildcard].rfind('/').map_or(0, |slash| slash + 1),
            None => text.len(),
        };
        let (start, rest) = text.split_at(fixed);
        let glob = if rest.is_empty() { GlobSet::empty() } else { compile(rest.trim_end_matches('/'), text)? };
        Ok((start.into(), PathPattern { folder: paths::absolute(folder, Path::new(start)), glob, floats: false }))
    }

    /// Whether it matches the absolute `path`, or a folder on the way to it.
    pub fn covers(&self, path: &Path) -> bool {
        if self.floats {
            let way = paths::relative(&self.folder, path);
            return way.ancestors().any(|part| part.file_name().is_some_and(|name| self.glob.is_match(name)));
        }
        let Ok(way) = path.strip_prefix(&self.folder) else { return false };
        self.glob.is_empty() || way.ancestors().any(|part| !part.as_os_str().is_empty() && self.glob.is_match(part))
    }
}

pub const WILDCARDS: [char; 4] = ['*', '?', '[', '{'];

fn compile(glob: &str, written: &str) -> Result<GlobSet, Error> {
    let invalid = |cause: &str| Error::new(format!("`{written}` is not a valid pattern: {cause}"));
    if glob.is_empty() {
        return Err(invalid("it is empty"));
    }
    // A `}` is a plain character where no `{` opens a choice.
    let is_lone_brace = glob.contains('}') && !glob.contains(['{', '[']);
    let glob = if is_lone_brace { glob.replace('}', "[}]") } else { glob.to_owned() };
    let built = GlobBuilder::new(&glob).literal_separator(true).backslash_escape(false).empty_alternates(true).build();
    built.and_then(|glob| GlobSet::new([glob])).map_err(|error| match error.kind() {
        ErrorKind::UnclosedAlternates => invalid("a `{` is never closed"),
        ErrorKind::UnclosedClass => invalid("invalid range pattern"),
        other => invalid(&other.to_string()),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn covers(pattern: &str, path: &str) -> bool {
        let folder = Path::new("/project");
        PathPattern::new(folder, pattern).unwrap().covers(&paths::absolute(folder, Path::new(path)))
    }

    #[test]
    fn a_bare_name_matches_at_any_depth() {
        assert!(covers("gen", "src/gen/A.hs"));
        assert!(covers("gen/", "../other/gen/A.hs"));
        assert!(covers("*Spec.hs", "test/a/BSpec.hs"));
        assert!(!covers("gen", "general/A.hs"));
        assert!(!covers("project", "A.hs"));
    }

    #[test]
    fn a_slash_anchors_the_pattern() {
        assert!(covers("./gen", "gen/A.hs"));
        assert!(!covers("./gen", "src/gen/A.hs"));
        assert!(covers("src/**", "./src/a/A.hs"));
        assert!(covers("src/**/A.hs", "src/A.hs"));
        assert!(!covers("src/*.hs", "src/a/A.hs"));
        assert!(covers("/project/s?c", "src/A.hs"));
        assert!(covers("../other/*", "../other/A.hs"));
        assert!(covers(".", "A.hs"));
    }

    #[test]
    fn braces_choose() {
        assert!(covers("{src,app/{a,b}}/*.{hs,lhs}", "app/b/A.lhs"));
        assert!(!covers("{src,app/{a,b}}/*.{hs,lhs}", "app/c/A.lhs"));
        assert!(covers("[{]a[}].hs", "{a}.hs"));
        assert!(covers("A{,Spec}.hs", "A.hs"));
        assert!(covers("a}", "a}/A.hs"));
        assert!(covers(&"{a,b}".repeat(60), &"ab".repeat(30)));
    }

    #[test]
    fn faults_are_named() {
        let fault = |text: &str| PathPattern::new(Path::new("/"), text).unwrap_err().message;
        assert!(fault("{a").contains("never closed"));
        assert!(fault("a[").contains("invalid range"));
        assert!(fault("").contains("empty"));
        assert!(fault(&format!("{}{}", "{a,".repeat(100_000), "}".repeat(100_000))).contains("not a valid pattern"));
    }
}
