//! Applies fixes in memory until none is left, and keeps only those that break nothing.

use std::path::Path;

use pslint_analyzer::source::SourceFile;
use pslint_lints::finding::Finding;
use pslint_lints::fix;

use crate::baseline::Identity;
use crate::error::Error;
use crate::report::{FileReport, Notices};
use crate::session::{Job, Session};
use crate::{atomic, diff, paths};

/// One fix can wait for another that it touches, or bring a new one to light. Two rounds are usual. Nested
/// matches that end at one place take a round each.
const MAX_ROUNDS: usize = 32;

/// The fixed text of one input.
pub struct Change {
    /// The index of the input.
    pub input: usize,
    pub fixes: usize,
    /// The report of the text as it was read.
    pub before: FileReport,
    pub text: String,
    pub bytes: Vec<u8>,
}

/// Brings `reports`, which has an entry for each input, up to date with the fixed texts. Nothing is written.
pub fn fix_in_memory(
    session: &mut Session,
    job: &impl Job<Answer = FileReport>,
    reports: &mut [Option<FileReport>],
    allows_unsafe: bool,
    notices: &mut Notices,
) -> Result<Vec<Change>, Error> {
    let mut files: Vec<Progress> = session.inputs.iter().map(|_| Progress::default()).collect();
    for _ in 0..MAX_ROUNDS {
        let mut attempt_all = |apply: Apply| -> Vec<Option<Attempt>> {
            let pairs = files.iter_mut().zip(&*reports);
            pairs.map(|(file, report)| file.attempt(report.as_ref()?, apply, notices)).collect()
        };
        let mut attempts = attempt_all(fix::apply);
        // A safe fix in any module may add a pragma, after which a match in another misses no case.
        let is_unsafe = allows_unsafe && attempts.iter().all(Option::is_none);
        if is_unsafe {
            attempts = attempt_all(fix::apply_unsafe);
        }
        if attempts.iter().all(Option::is_none) {
            break;
        }
        for (attempt, report) in attempts.iter().zip(&*reports) {
            if let (Some(attempt), Some(report)) = (attempt, report) {
                session.set_text(&report.path, attempt.bytes.clone());
            }
        }
        // Files without a fix may be checked again too: a new pragma also mends matches in the modules that import it.
        let checked = session.run(job, &mut Notices::default())?;
        for (index, (attempt, after)) in attempts.into_iter().zip(checked).enumerate() {
            let Some(before) = reports[index].take() else { continue };
            reports[index] = Some(match (attempt, after) {
                (None, after) => after.unwrap_or(before),
                (Some(attempt), Some(after))
                    if after.rejections <= before.rejections
                        && (!is_unsafe || incomplete(&after) != incomplete(&before)) =>
                {
                    files[index].accept(index, attempt, before);
                    after
                }
                (Some(_), after) => {
                    let restored = before.source.encode(&before.source.text);
                    session.set_text(&before.path, restored.map_err(|cause| Error::about(&before.name, cause))?);
                    let is_accepted = after.is_some_and(|after| after.rejections <= before.rejections);
                    let cause = if is_accepted {
                        "it would not complete the match"
                    } else {
                        "it would make GHC reject the file"
                    };
                    files[index].give_up(&before.name, cause, notices);
                    before
                }
            });
        }
    }
    Ok(files.into_iter().filter_map(|file| file.change).collect())
}

/// The matches that could still be completed. If a round leaves them as they were, the next would repeat its cases.
fn incomplete(report: &FileReport) -> Vec<&Identity> {
    let findings = report.findings.iter().zip(&report.identities);
    findings.filter(|(finding, _)| finding.unsafe_fix.is_some()).map(|(_, identity)| identity).collect()
}

/// Applies one kind of fix to a text, and counts the fixes.
type Apply = fn(&str, &[Finding]) -> (String, usize);

struct Attempt {
    text: String,
    bytes: Vec<u8>,
    fixes: usize,
}

#[derive(Default)]
struct Progress {
    change: Option<Change>,
    has_given_up: bool,
}

impl Progress {
    fn attempt(&mut self, report: &FileReport, apply: Apply, notices: &mut Notices) -> Option<Attempt> {
        if self.has_given_up || report.findings.is_empty() {
            return None;
        }
        let (text, fixes) = apply(&report.source.text, &report.findings);
        if fixes == 0 || text == report.source.text {
            return None;
        }
        match report.source.encode(&text) {
            Ok(bytes) => Some(Attempt { text, bytes, fixes }),
            Err(cause) => {
                self.give_up(&report.name, &cause.to_string(), notices);
                None
            }
        }
    }

    fn accept(&mut self, input: usize, Attempt { text, bytes, fixes }: Attempt, before: FileReport) {
        self.change = Some(match self.change.take() {
            Some(earlier) => Change { text, bytes, fixes: earlier.fixes + fixes, ..earlier },
            None => Change { input, fixes, before, text, bytes },
        });
    }

    fn give_up(&mut self, name: &Path, cause: &str, notices: &mut Notices) {
        self.has_given_up = true;
        notices.warnings.push(format!("{}: a fix was not applied, because {cause}", name.display()));
    }
}

impl Change {
    pub fn write(&self) -> Result<(), Error> {
        let FileReport { path, name, source, .. } = &self.before;
        if paths::read_text(path, name)?.text != source.text {
            return Err(Error::about(name, "the file changed while it was checked, so it was not fixed"));
        }
        atomic::write(path, &self.bytes).map_err(|cause| Error::cannot("write", name, &cause))
    }

    /// `folder` is where the patch is to be applied.
    pub fn diff(&self, folder: &Path) -> Result<Vec<u8>, Error> {
        let FileReport { path, name, source, .. } = &self.before;
        let shown = if name.is_absolute() { &paths::relative(folder, path) } else { name };
        if is_utf16(source) {
            return Ok(diff::unified(shown, source.text.as_bytes(), self.text.as_bytes()));
        }
        let old = source.encode(&source.text).map_err(|cause| Error::about(name, cause))?;
        Ok(diff::unified(shown, &old, &self.bytes))
    }
}

/// No patch applies to such a file, so its diff is of the text.
fn is_utf16(source: &SourceFile) -> bool {
    source.encode("\n").is_ok_and(|bytes| bytes.contains(&0))
}

#[cfg(test)]
mod tests {
    use std::fs;

    use pslint_analyzer::span::Span;
    use pslint_lints::finding::{Edit, Fix};

    use super::*;
    use crate::session::tests::{Faulty, two_files};

    /// Gives the report a fix that puts `text` first, however often it has been applied.
    fn prepend(report: &mut FileReport, text: &str) {
        let edits = vec![Edit { span: Span::new(0, 0), replacement: text.to_owned() }];
        report.findings[0].fix = Some(Fix { title: String::new(), edits });
    }

    fn fix(session: &mut Session, job: &Faulty) -> (Vec<Change>, Vec<String>) {
        let mut notices = Notices::default();
        let mut reports = session.run(job, &mut notices).unwrap();
        (fix_in_memory(session, job, &mut reports, false, &mut notices).unwrap(), notices.warnings)
    }

    #[test]
    fn a_fix_that_breaks_its_file_is_dropped_and_an_endless_one_is_stopped() {
        let (_folder, mut session) = two_files();
        let job = Faulty(|report| {
            prepend(report, if report.name.ends_with("A.hs") { "x = )\n" } else { "\n" });
        });
        let (changes, warnings) = fix(&mut session, &job);
        assert_eq!(warnings, ["A.hs: a fix was not applied, because it would make GHC reject the file"]);
        assert!(matches!(changes.as_slice(), [Change { input: 1, fixes: MAX_ROUNDS, .. }]));
    }

    #[test]
    fn a_file_that_was_saved_meanwhile_is_not_overwritten() {
        let (folder, mut session) = two_files();
        let (changes, _) = fix(&mut session, &Faulty(|report| prepend(report, "\n")));
        fs::write(folder.path().join("A.hs"), "newer").unwrap();
        assert!(changes[0].write().unwrap_err().message.contains("changed while it was checked"));
        assert_eq!(fs::read_to_string(folder.path().join("A.hs")).unwrap(), "newer");
    }
}
