//! What a run says about the matches that it could not decide: how many, why, and what to do about it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use pslint_analyzer::facts::{Cause, Undecided};
use pslint_lints::describe_cause;

use super::{FileReport, Report, shown};
use crate::paths;
use crate::text::{self, count};
use crate::undecided_limit::UndecidedLimit;

/// Without `--show-undecided`, the rarer causes are only counted.
const MAX_CAUSES: usize = 5;

/// The undecided matches of one cause. All modules of one missing package are one cause.
pub struct Group<'r> {
    reason: String,
    pub matches: Vec<(&'r FileReport, &'r Undecided)>,
}

impl Group<'_> {
    pub fn describe(&self) -> String {
        format!("{} undecided: {}", count(self.matches.len(), "match"), self.reason)
    }
}

/// The commonest cause comes first.
pub fn groups(report: &Report) -> Vec<Group<'_>> {
    let mut by_reason: BTreeMap<String, Vec<(&FileReport, &Undecided)>> = BTreeMap::new();
    for (file, undecided) in report.undecided() {
        let reason = match (&undecided.package, undecided.cause.unfound_modules().next()) {
            (Some(package), Some(_)) => format!("the package {package} is not at hand"),
            (None, Some(module)) => format!("the module {module} was not found"),
            (_, None) => describe_cause(&undecided.cause),
        };
        by_reason.entry(reason).or_default().push((file, undecided));
    }
    let mut groups: Vec<Group<'_>> = by_reason.into_iter().map(|(reason, matches)| Group { reason, matches }).collect();
    groups.sort_by_key(|group| std::cmp::Reverse(group.matches.len()));
    groups
}

/// The lines of the summary. `in_full` names every cause.
pub fn lines(report: &Report, in_full: bool) -> Vec<String> {
    let groups = groups(report);
    if groups.is_empty() {
        return Vec::new();
    }
    let (named, rest) =
        groups.split_at(if in_full || groups.len() <= MAX_CAUSES + 1 { groups.len() } else { MAX_CAUSES });
    let mut lines: Vec<String> = named.iter().map(|group| text::line(&group.describe()).into_owned()).collect();
    if !rest.is_empty() {
        let matches = rest.iter().map(|group| group.matches.len()).sum();
        lines.push(format!("{} undecided for {}", count(matches, "match"), count(rest.len(), "other cause")));
    }
    let safe = match report.undecided_that_cannot_crash() {
        0 => "none is".to_owned(),
        1 => "1 is".to_owned(),
        number => format!("{number} are"),
    };
    lines.push(format!("Undecided in all: {}, of which {safe} known not to crash.", share(report)));
    lines.extend(remedy(report));
    if !in_full {
        lines.push("Pass --show-undecided to list the undecided matches.".to_owned());
    }
    lines
}

/// "12 matches (3.5%)". The share is rounded up, so that it never reads as 0.
pub fn share(report: &Report) -> String {
    let undecided = report.undecided().count();
    let tenths = (undecided * 1000).div_ceil((undecided + report.total(|file| file.decided)).max(1));
    let fraction = if tenths.is_multiple_of(10) { String::new() } else { format!(".{}", tenths % 10) };
    format!("{} ({}{fraction}%)", count(undecided, "match"), tenths / 10)
}

/// The command that lets pslint see the libraries, if that would decide some match.
fn remedy(report: &Report) -> Option<String> {
    let needs_index = |cause: &Cause| matches!(cause, Cause::ModuleNotFound(_) | Cause::LibraryVersion(_));
    let (file, _) = report.undecided().find(|(_, undecided)| needs_index(&undecided.cause))?;
    let index = build_tool(&file.path).map(|(tool, targets)| {
        format!("run `{tool} build {targets}--only-dependencies && {tool} exec -- pslint index`, or ")
    });
    Some(format!("To decide the matches on library types, {}pass the sources with --dep.", index.unwrap_or_default()))
}

/// The tool that builds a file, and its word for all packages. `None` if the file belongs to no package.
fn build_tool(file: &Path) -> Option<(&'static str, &'static str)> {
    let is_package = |folder: &Path| {
        let mut names = folder.read_dir().into_iter().flatten().flatten().map(|entry| PathBuf::from(entry.file_name()));
        names.any(|name| name == Path::new("package.yaml") || name.extension().is_some_and(|kind| kind == "cabal"))
    };
    let package = file.ancestors().skip(1).find(|folder| is_package(folder))?;
    let has = |name: &str| package.ancestors().any(|folder| folder.join(name).exists());
    // A project that offers both tools is taken to use the one that has built it, and otherwise cabal.
    let uses_stack = has("stack.yaml") && (has(".stack-work") || !has("cabal.project") && !has("dist-newstyle"));
    Some(if uses_stack { ("stack", "") } else { ("cabal", "all ") })
}

/// Says so if no project names its compiler, and the guess made a difference.
pub fn assumed_compiler(report: &Report) -> Option<String> {
    let assumed: Vec<String> = report.files.iter().filter_map(|file| Some(file.assumed_ghc?.to_string())).collect();
    let versions: Vec<&str> = assumed.iter().map(String::as_str).collect::<BTreeSet<&str>>().into_iter().collect();
    (!assumed.is_empty()).then(|| {
        let (versions, files) = (versions.join(" or "), count(assumed.len(), "file"));
        format!("GHC {versions} was assumed, which matters to {files}; if you use another, pass --ghc-version.")
    })
}

/// Says which limits are exceeded. The flag's limit is for the whole run, and takes the place of the configurations'.
/// Each of those is for the files that it governs.
pub fn exceeded_limits(report: &Report, flag: Option<UndecidedLimit>) -> Vec<String> {
    let mut counts: BTreeMap<Option<&Path>, (UndecidedLimit, usize, usize)> = BTreeMap::new();
    for file in &report.files {
        let configured = file.undecided_limit.as_ref().map(|(path, limit)| (Some(path.as_path()), *limit));
        let Some((origin, limit)) = flag.map(|limit| (None, limit)).or(configured) else { continue };
        let (_, undecided, all) = counts.entry(origin).or_insert((limit, 0, 0));
        *undecided += file.undecided.len();
        *all += file.undecided.len() + file.decided;
    }
    let mut lines = Vec::new();
    for (origin, (limit, undecided, all)) in counts {
        if limit.is_exceeded_by(undecided, all) {
            let origin = match origin {
                Some(path) => format!("max-undecided in {}", shown(paths::name_from(&report.working_folder, path))),
                None => "--max-undecided".to_owned(),
            };
            lines.push(format!("Too many matches are undecided: {undecided} of {all}, and {origin} allows {limit}."));
        }
    }
    lines
}
