//! The steps that GHC takes before it parses, in GHC's order.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::flags::{Flags, extension_of};
use super::generators::Generator;
use super::map::{Regions, SourceMap};
use super::options::Preprocessing;
use super::problem::Problem;
use super::{SourceError, SourceFile, cpp, header, literate};
use crate::files::FileSystem;
use crate::span::Span;

/// A file and the code that it stands for. The spans in its fields are spans of the file.
#[derive(Clone, Debug)]
pub struct Prepared {
    pub file: Arc<SourceFile>,
    /// Every flag in order: those of the options, then those of the file's header.
    pub extensions: Vec<String>,
    /// The words of the `OPTIONS_GHC` pragmas.
    pub file_options: Vec<String>,
    pub uses_cpp: bool,
    /// The branches that CPP left out.
    pub inactive: Vec<Span>,
    /// The words that CPP may replace somewhere in the file, but for the predefined ones.
    pub macro_names: FxHashSet<Box<str>>,
    pub missing_includes: Vec<String>,
    /// The text of the first `#error` that was reached.
    pub error_directive: Option<String>,
    /// A program that GHC would run on the file (`-F -pgmF`, or `-pgmL`), so that the real code is unknown.
    pub preprocessor: Option<String>,
    /// The tool that the file is an input of. The code is then only the plain Haskell in it.
    pub generator: Option<Generator>,
    pub problems: Vec<Problem>,
    /// Absent when the code is the file's text.
    code: Option<String>,
    map: SourceMap,
    is_literate: bool,
}

pub fn prepare(
    path: &Path,
    file: SourceFile,
    options: &Preprocessing<'_>,
    files: &dyn FileSystem,
) -> Result<Prepared, SourceError> {
    let mut problems = vec![];
    let is_literate = literate::is_literate(path);
    let mut code = is_literate.then(|| literate::unlit(&file.text, &mut problems));
    let generator = Generator::of(path);
    if let Some(generator) = generator {
        code = Some(generator.extract(code.as_deref().unwrap_or(&file.text)));
    }
    let text = code.as_deref().unwrap_or(&file.text);

    let mut extensions = options.extensions.to_vec();
    extensions.extend(options.ghc_options.iter().filter_map(|option| extension_of(option)).map(str::to_owned));
    let mut header = header::read(text);
    let last_switch =
        extensions.iter().chain(&header.extensions).rfind(|name| matches!(name.as_str(), "CPP" | "NoCPP"));

    let mut output = cpp::Output::default();
    let uses_cpp = last_switch.is_some_and(|name| name == "CPP") || generator.is_some_and(Generator::reads_c);
    if uses_cpp {
        let flags = Flags::parse(options.ghc_options.iter().chain(&header.options));
        output = cpp::run(path, text, options, &flags, files)?;
        header = header::read(&output.code);
        code = Some(output.code);
    }
    problems.append(&mut output.problems);

    let flags = Flags::parse(options.ghc_options.iter().chain(&header.options));
    let literate_program = flags.literate_program.filter(|_| is_literate);
    if literate_program.is_some() {
        problems.clear();
    }
    let preprocessor = literate_program.or(flags.filter_program).map(str::to_owned);
    extensions.append(&mut header.extensions);
    extensions.extend(generator.iter().flat_map(|generator| generator.extensions()).map(|&name| name.to_owned()));
    Ok(Prepared {
        file: Arc::new(file),
        extensions,
        file_options: header.options,
        uses_cpp,
        inactive: output.inactive,
        macro_names: output.macro_names,
        missing_includes: output.missing_includes,
        error_directive: output.error_directive,
        preprocessor,
        generator,
        problems,
        code,
        map: output.map,
        is_literate,
    })
}

impl Prepared {
    /// What the parser reads.
    pub fn code(&self) -> &str {
        self.code.as_deref().unwrap_or(&self.file.text)
    }

    /// Whether the real code may hold declarations that this lacks.
    pub fn is_partial(&self) -> bool {
        self.generator.is_some() || !self.missing_includes.is_empty()
    }

    /// Whether a preprocessor writes the whole module, as `hspec-discover` does.
    pub fn is_stub(&self) -> bool {
        self.preprocessor.is_some() && !self.is_literate && header::is_bare(self.code())
    }

    /// The span in the file's text. Expanded text maps to the macro use or the `#include` line.
    pub fn to_file(&self, code_span: Span) -> Span {
        let text = &self.file.text;
        let span = self.map.to_file(code_span);
        let mut start = text.len().min(span.start as usize);
        while !text.is_char_boundary(start) {
            start -= 1;
        }
        let mut end = (span.end as usize).clamp(start, text.len());
        while !text.is_char_boundary(end) {
            end += 1;
        }
        Span::new(start as u32, end as u32)
    }

    /// Whether the span holds no macro expansion and no included text.
    pub fn is_verbatim(&self, code_span: Span) -> bool {
        // An empty span goes with the byte after it.
        let end = code_span.end.max(code_span.start.saturating_add(1));
        code_span.start >= self.map.preamble_length
            && !self.map.replaced.overlaps(self.map.to_file(Span::new(code_span.start, end)))
    }

    /// Whether an `#if`, `#else` or `#endif` line lies inside the span.
    pub fn crosses_conditional(&self, code_span: Span) -> bool {
        self.map.conditional_lines.overlaps(self.map.to_file(code_span))
    }

    pub fn in_conditional(&self, code_offset: u32) -> bool {
        self.map.conditionals.overlaps(self.map.to_file(Span::new(code_offset, code_offset)))
    }

    /// Whether the span could hold other code had CPP known a package's version or a missing header.
    ///
    /// A conditional right beside the span counts too, since it may hide a first or last clause:
    ///
    /// ```haskell
    /// name Red = "red"
    /// #if !MIN_VERSION_colours(2,0,0)
    /// name Mauve = "mauve"
    /// #endif
    /// ```
    pub fn is_guessed(&self, code_span: Span) -> bool {
        self.touches(&self.map.guessed, code_span)
    }

    /// As `is_guessed`, for the conditionals that would go another way if the assumed version of GHC were another.
    pub fn hangs_on_compiler(&self, code_span: Span) -> bool {
        self.touches(&self.map.by_compiler, code_span)
    }

    fn touches(&self, regions: &Regions, code_span: Span) -> bool {
        !regions.is_empty() && regions.overlaps(self.with_gaps(code_span))
    }

    /// Like `is_guessed`, but what lies beside the span does not count.
    pub fn rests_on_guess(&self, code_span: Span) -> bool {
        !self.map.guessed.is_empty() && self.map.guessed.overlaps(self.map.to_file(code_span))
    }

    /// The branches that CPP left out on a guess, and the `#include` lines of missing headers: all of them, or those
    /// inside or right after a span.
    pub fn left_out_on_a_guess(&self, near: Option<Span>) -> impl Iterator<Item = &str> {
        let range = near.map(|span| Span::new(self.map.to_file(span).start, self.with_gaps(span).end));
        let text = |span: &Span| &self.file.text[span.range()];
        let branches = self.inactive.iter().filter(|&&span| self.map.guessed.overlaps(span));
        let is_include = move |span: &&Span| text(span).trim_start_matches(['#', ' ', '\t']).starts_with("include");
        let all = branches.chain(self.map.guessed.spans().iter().filter(is_include));
        all.filter(move |span| range.is_none_or(|range| span.start < range.end && range.start < span.end)).map(text)
    }

    /// The span in the file, widened up to the code before and after it.
    fn with_gaps(&self, code_span: Span) -> Span {
        let code = self.code();
        let before = trim_comments_end(code.get(..code_span.start as usize).unwrap_or(code)).len() as u32;
        let after = (code.len() - trim_comments_start(code.get(code_span.end as usize..).unwrap_or("")).len()) as u32;
        let start = if before == 0 { 0 } else { self.map.to_file(Span::new(before - 1, before)).end };
        let end = if after as usize == code.len() { u32::MAX } else { self.map.to_file(Span::new(after, after)).start };
        self.map.to_file(code_span).to(Span::new(start, end))
    }
}

/// Removes white space and line comments from the start.
fn trim_comments_start(code: &str) -> &str {
    let mut rest = code.trim_start();
    while rest.starts_with("--") {
        rest = rest.split_once('\n').map_or("", |(_, after)| after.trim_start());
    }
    rest
}

/// Removes white space and whole lines of comment from the end.
fn trim_comments_end(code: &str) -> &str {
    let mut rest = code.trim_end();
    while let Some((before, line)) = rest.rsplit_once('\n')
        && line.trim_start().starts_with("--")
    {
        rest = before.trim_end();
    }
    rest
}
