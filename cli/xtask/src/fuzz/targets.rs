//! The stages that can be fuzzed, and what must hold of their results whatever the input.

use std::path::Path;

use bumpalo_herd::Herd;
use clap::ValueEnum;
use pslint_analyzer::driver::{self, Outcome, Questions, Target};
use pslint_analyzer::facts::{GhcOptions, Incomplete, MatchKind, ModuleFacts};
use pslint_analyzer::files::Memory;
use pslint_analyzer::indexer;
use pslint_analyzer::project::{self, GhcVersion, Settings};
use pslint_analyzer::source::{self, Prepared, Preprocessing};
use pslint_analyzer::span::Span;
use pslint_analyzer::syntax;
use pslint_analyzer::syntax::extensions::Extensions;
use pslint_lints::finding::Finding;
use pslint_lints::selection::Selection;
use pslint_lints::{fix, lint};

use super::corpus::Input;

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Stage {
    /// The lexer, the layout rule and the parser
    Haskell,
    Cpp,
    Literate,
    Cabal,
    /// Everything from bytes to fixes, with all rules on
    Pipeline,
    /// The edits that write missing cases, on modules that have no error
    Edits,
    /// Views and builders, which a mutant may make ill-typed or endless
    Evaluator,
    /// The reader of `pslint.index`, and checks that use one
    Index,
    /// The reader of what `ghc --show-iface` prints
    Interface,
}

/// Whether the stage took the input for well-formed, or else what it did wrong.
pub type Verdict = Result<bool, &'static str>;

impl Stage {
    pub fn is_seeded_by(self, input: &Input) -> bool {
        let extension = input.extension();
        match self {
            Stage::Haskell => matches!(extension, "hs" | "hs-boot"),
            Stage::Cpp => extension != "cabal" && input.bytes.windows(2).any(|pair| pair == b"\n#"),
            Stage::Literate => extension == "lhs",
            Stage::Cabal => extension == "cabal",
            Stage::Evaluator => extension == "hs" && has_view_or_builder(&String::from_utf8_lossy(&input.bytes)),
            Stage::Index => extension == "parts",
            Stage::Interface => extension == "iface",
            Stage::Edits if !input.bytes.windows(10).any(|word| word == b"incomplete") && is_sample(input) => false,
            Stage::Pipeline | Stage::Edits => matches!(extension, "hs" | "lhs" | "hs-boot"),
        }
    }

    pub fn run(self, input: &Input, files: &Memory) -> Verdict {
        match self {
            Stage::Haskell => prepare(input, &[], files).map_or(Ok(false), parse),
            Stage::Cpp => prepare(input, &["CPP".to_owned()], files).map_or(Ok(false), map_back),
            Stage::Literate => prepare(input, &[], files).map_or(Ok(false), map_back),
            Stage::Cabal => Ok(project::cabal_problems(&String::from_utf8_lossy(&input.bytes)).is_empty()),
            Stage::Pipeline => check_and_fix(input, files),
            Stage::Evaluator => evaluate_twice(input, files),
            Stage::Index => super::index::read_and_use(input),
            Stage::Interface => {
                let module = input.path.file_stem().unwrap_or_default().to_string_lossy();
                Ok(indexer::understands(&module, &String::from_utf8_lossy(&input.bytes)))
            }
            Stage::Edits => complete_matches(input, files),
        }
    }
}

fn require_within(text: &str, mut spans: impl Iterator<Item = Span>, fault: &'static str) -> Result<(), &'static str> {
    spans.all(|span| text.get(span.range()).is_some()).then_some(()).ok_or(fault)
}

fn prepare(input: &Input, extensions: &[String], files: &Memory) -> Option<Prepared> {
    let options = Preprocessing {
        extensions,
        ghc_options: &[],
        defines: &[],
        include_folders: &[],
        ghc_version: GhcVersion::DEFAULT,
        other_ghc_versions: &[],
        build: source::Build::Unknown,
        package_version: &|name| (name == "base").then(|| vec![4, 18, 2]),
    };
    source::prepare(&input.path, source::decode(input.bytes.clone()).ok()?, &options, files).ok()
}

fn parse(prepared: Prepared) -> Verdict {
    let (code, arenas) = (prepared.code(), Herd::new());
    let extensions = Extensions::from_flags(prepared.extensions.iter().map(String::as_str));
    let parsed = syntax::parse(code, extensions, &arenas.get());
    require_within(code, parsed.errors.iter().map(|error| error.span), "an error's span is invalid")?;
    require_within(code, parsed.comments.iter().copied(), "a comment's span is invalid")?;
    let declarations = parsed.module.decls.iter().map(|decl| decl.span);
    require_within(code, declarations, "a declaration's span is invalid")?;
    Ok(parsed.errors.is_empty())
}

fn map_back(prepared: Prepared) -> Verdict {
    let (text, code) = (&prepared.file.text, prepared.code());
    let problems = prepared.problems.iter().map(|(span, _)| *span);
    require_within(text, problems.chain(prepared.inactive.iter().copied()), "a problem's or branch's span is invalid")?;
    let mut start = 0;
    for line in code.split_inclusive('\n') {
        let span = Span::new(start, start + line.len() as u32);
        require_within(text, [prepared.to_file(span)].into_iter(), "a line of code maps to an invalid span")?;
        start = span.end;
    }
    Ok(prepared.problems.is_empty())
}

fn check_and_fix(input: &Input, files: &Memory) -> Verdict {
    let Some((facts, findings)) = check(&input.path, input.bytes.clone(), files)? else { return Ok(false) };
    let is_well_formed = facts.syntax_errors.is_empty();
    let (fixed, count) = fix::apply(&facts.source.text, &findings);
    if count > 0
        && let Ok(bytes) = facts.source.encode(&fixed)
    {
        let (after, _) = check(&input.path, bytes, files)?.ok_or("a fixed file cannot be checked")?;
        if is_well_formed && !after.syntax_errors.is_empty() {
            return Err("a fix makes a syntax error");
        }
    }
    Ok(is_well_formed)
}

fn has_view_or_builder(text: &str) -> bool {
    text.lines().any(|line| line.starts_with("pattern ") && line.contains(" <- (") && line.contains(" -> "))
}

/// The evaluator counts steps, so it must give the same answers each time.
fn evaluate_twice(input: &Input, files: &Memory) -> Verdict {
    let run = || check(&input.path, input.bytes.clone(), files);
    let (Some((facts, first)), Some((_, second))) = (run()?, run()?) else { return Ok(false) };
    if first.iter().map(|finding| &finding.message).ne(second.iter().map(|finding| &finding.message)) {
        return Err("two runs give different findings");
    }
    Ok(facts.syntax_errors.is_empty())
}

/// A sample has a mark on each incomplete match, so one without such a mark has little for the edits to do.
fn is_sample(input: &Input) -> bool {
    input.path.starts_with(crate::checkout().join("samples"))
}

/// The edits must come to an end, add no syntax error, and keep every match.
fn complete_matches(input: &Input, files: &Memory) -> Verdict {
    let has_errors = |facts: &ModuleFacts| !facts.syntax_errors.is_empty() || !facts.found.rejections.is_empty();
    let matches = |facts: &ModuleFacts| facts.found.decided_matches + facts.found.undecided.len();
    let Some((mut facts, mut findings)) = check(&input.path, input.bytes.clone(), files)? else { return Ok(false) };
    if has_errors(&facts) {
        return Ok(false);
    }
    for _ in 0..=2 * findings.len() {
        let (fixed, count) = fix::apply_unsafe(&facts.source.text, &findings);
        let Some(bytes) = facts.source.encode(&fixed).ok().filter(|_| count > 0) else { return Ok(true) };
        let (after, new_findings) = check(&input.path, bytes, files)?.ok_or("an edited file cannot be checked")?;
        if !after.syntax_errors.is_empty() {
            return Err("an edit makes a syntax error");
        }
        // A mutant may be ill-typed, which the new cases can bring to light. Its matches then go unchecked.
        if has_errors(&after) {
            return Ok(true);
        }
        // `\case _ -> undefined` is a plain lambda, and no longer counts as a match.
        let may_become_lambda = |found: &&Incomplete| {
            found.kind == MatchKind::LambdaCase && found.completion.as_ref().is_some_and(|new| new.cases == [["_"]])
        };
        let fewest = matches(&facts) - facts.found.incomplete.iter().filter(may_become_lambda).count();
        if !(fewest..=matches(&facts)).contains(&matches(&after)) {
            return Err("an edit changes the number of matches");
        }
        (facts, findings) = (after, new_findings);
    }
    Err("the edits come to no end")
}

type Checked = (Box<ModuleFacts>, Vec<Finding>);

/// `None` if the file is skipped or refused.
pub fn check(path: &Path, bytes: Vec<u8>, files: &Memory) -> Result<Option<Checked>, &'static str> {
    let mut selection = Selection::default();
    selection.apply_flag("-Wall").expect("the flag exists");
    let questions = |_: usize, _: &GhcOptions| Questions { describe_synonyms: true, ..selection.questions() };
    let targets = vec![Target { path: path.to_owned(), contents: Some(bytes) }];
    let run = driver::check(files, &Settings::default(), targets, &questions, &|_, outcome| outcome);
    let facts = match run.expect("there are no dependencies to read").results.remove(0) {
        Outcome::Checked(facts) => facts,
        Outcome::Failed(cause) if cause.starts_with("internal error") => return Err("an internal error"),
        Outcome::Failed(_) | Outcome::Skipped(_) => return Ok(None),
    };
    let (text, linted) = (&facts.source.text, lint(&facts, path, selection));
    for finding in &linted.findings {
        let labels = finding.related.iter().chain([&finding.primary]);
        require_within(text, labels.map(|label| label.span), "a label's span is invalid")?;
        let edits = finding.fix.iter().chain(&finding.unsafe_fix).flat_map(|fix| &fix.edits);
        require_within(text, edits.map(|edit| edit.span), "an edit's span is invalid")?;
    }
    let undecided = linted.undecided.iter().map(|undecided| undecided.span);
    require_within(text, undecided, "an undecided match's span is invalid")?;
    Ok(Some((facts, linted.findings)))
}
