//! Path patterns: globs with `{a,b}`, anchored as in a `.gitignore`.

use std::path::{Path, PathBuf};

use glob::{MatchOptions, Pattern};

use crate::error::Error;
use crate::paths;

/// How many globs the braces of one pattern may stand for.
const MAX_ALTERNATIVES: usize = 1024;

const OPTIONS: MatchOptions =
    MatchOptions { case_sensitive: true, require_literal_separator: true, require_literal_leading_dot: false };

#[derive(Clone, Debug)]
pub struct PathPattern {
    /// The folder from which the globs start.
    folder: PathBuf,
    /// None if the pattern has no wildcard, and so is just `folder`.
    globs: Vec<Pattern>,
    /// It matches one name, at any depth.
    floats: bool,
}

impl PathPattern {
    /// A pattern with no `/` but a last one matches a name at any depth; any other starts from `folder`.
    pub fn new(folder: &Path, text: &str) -> Result<PathPattern, Error> {
        let name = text.trim_end_matches('/');
        if name.contains('/') || matches!(name, "." | "..") {
            return Ok(PathPattern::anchored(folder, text)?.1);
        }
        Ok(PathPattern { folder: folder.to_owned(), globs: compile(name, text)?, floats: true })
    }

    /// A pattern that starts from `folder`, and the part of `text` before its first wildcard.
    pub fn anchored(folder: &Path, text: &str) -> Result<(PathBuf, PathPattern), Error> {
        let fixed = match text.find(WILDCARDS) {
            Some(wildcard) => text[..wildcard].rfind('/').map_or(0, |slash| slash + 1),
            None => text.len(),
        };
        let (start, rest) = text.split_at(fixed);
        let globs = if rest.is_empty() { Vec::new() } else { compile(rest.trim_end_matches('/'), text)? };
        Ok((start.into(), PathPattern { folder: paths::absolute(folder, Path::new(start)), globs, floats: false }))
    }

    /// Whether it matches the absolute `path`, or a folder on the way to it.
    pub fn covers(&self, path: &Path) -> bool {
        let matches = |text: &str| self.globs.iter().any(|glob| glob.matches_with(text, OPTIONS));
        if self.floats {
            let way = paths::relative(&self.folder, path);
            return way.ancestors().any(|part| part.file_name().is_some_and(|name| matches(&name.to_string_lossy())));
        }
        let Ok(way) = path.strip_prefix(&self.folder) else { return false };
        self.globs.is_empty()
            || way.ancestors().any(|part| !part.as_os_str().is_empty() && matches(&paths::portable(part)))
    }
}

pub const WILDCARDS: [char; 4] = ['*', '?', '[', '{'];

fn compile(glob: &str, written: &str) -> Result<Vec<Pattern>, Error> {
    let invalid = |cause: &str| Error::new(format!("`{written}` is not a valid pattern: {cause}"));
    if glob.is_empty() {
        return Err(invalid("it is empty"));
    }
    let mut globs = Vec::new();
    let mut pending = vec![glob.to_owned()];
    while let Some(glob) = pending.pop() {
        match innermost_braces(&glob).map_err(invalid)? {
            None => globs.push(Pattern::new(&glob).map_err(|error| invalid(error.msg))?),
            Some((open, close)) => {
                let (before, choices, after) = (&glob[..open], &glob[open + 1..close], &glob[close + 1..]);
                pending.extend(choices.split(',').map(|choice| [before, choice, after].concat()));
            }
        }
        if globs.len() + pending.len() > MAX_ALTERNATIVES {
            return Err(invalid(&format!("its braces stand for more than {MAX_ALTERNATIVES} patterns")));
        }
    }
    Ok(globs)
}

/// The first pair of braces with none inside. Those in a class, as in `[{]`, are plain characters.
fn innermost_braces(glob: &str) -> Result<Option<(usize, usize)>, &'static str> {
    let (mut open, mut in_class) = (None, false);
    for (at, character) in glob.char_indices() {
        match (character, open) {
            ('[', _) => in_class = true,
            (']', _) => in_class = false,
            ('{', _) if !in_class => open = Some(at),
            ('}', Some(open)) if !in_class => return Ok(Some((open, at))),
            _ => {}
        }
    }
    open.map_or(Ok(None), |_| Err("a `{` is never closed"))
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
    }

    #[test]
    fn faults_are_named() {
        let fault = |text: &str| PathPattern::new(Path::new("/"), text).unwrap_err().message;
        assert!(fault("{a").contains("never closed"));
        assert!(fault("a[").contains("invalid range"));
        assert!(fault("").contains("empty"));
        assert!(PathPattern::new(Path::new("/"), &"{a,b}".repeat(10)).is_ok());
        assert!(fault(&"{a,b}".repeat(60)).contains("more than 1024"));
    }
}
