//! The default command: check, then report, fix, or record a baseline.

use std::path::Path;

use clap::ColorChoice;
use pslint_lints::finding::Level;
use pslint_lints::selection::Selection;

use crate::arguments::CheckOptions;
use crate::baseline::Baseline;
use crate::error::Error;
use crate::fixing::{self, Change};
use crate::input::names;
use crate::linting::Lint;
use crate::report::{FileReport, Notices, Report, shown, summary, undecided};
use crate::session::{self, Session};
use crate::terminal::{self, Stream};
use crate::text::count;
use crate::{Status, atomic, diff, paths};

pub fn run(options: &CheckOptions, color: ColorChoice) -> Result<Status, Error> {
    names::apply_flags(&mut Selection::default(), &options.rules.0)?;
    session::check_output(options.output.as_deref())?;
    session::check_output(options.write_baseline.as_deref())?;
    let (mut session, mut notices) = Session::start(&options.input)?;
    let mut job = Lint::new(&options.rules.0);
    if options.write_baseline.is_none() {
        job = job.with_baselines(options.baseline.as_deref(), &session.inputs, &session.working_folder)?;
    }
    let mut reports = session.run(&job, &mut notices)?;

    let mut stream = Stream::Output;
    let mut fixed = 0;
    if options.fix || options.diff {
        let changes = fixing::fix_in_memory(&mut session, &job, &mut reports, options.unsafe_fixes, &mut notices)?;
        if options.diff {
            return show_diff(&changes, &session.working_folder, &notices, options, color);
        }
        fixed = write_fixes(changes, &mut session, &mut reports, &mut notices);
        if let Some(text) = &session.stdin {
            Stream::Output.write(text)?;
            stream = Stream::Error;
        }
    }
    let files = reports.into_iter().flatten().collect();
    let mut report = Report { working_folder: session.working_folder.clone(), files, notices, fixed };
    if let Some(name) = &options.write_baseline {
        write_baseline(name, &mut report)?;
    }

    let stream = stream.redirected_by(options.output.as_deref());
    let (findings, warning) = report.render(options.format, stream.look(color))?;
    report.notices.warnings.extend(warning);
    report.notices.failures.extend(stream.write(findings.as_bytes()).err());
    let exceeded = undecided::exceeded_limits(&report, options.max_undecided);
    terminal::tell(&summary::render(&report, &exceeded, options.show_undecided, Stream::Error.look(color)));
    let has_findings = report.count(Level::Error) + report.count(Level::Warning) > 0;
    Ok(status(has_findings || !exceeded.is_empty(), &report.notices, options))
}

fn status(has_findings: bool, notices: &Notices, options: &CheckOptions) -> Status {
    if !notices.failures.is_empty() {
        Status::Failed
    } else if has_findings && !options.exit_zero {
        Status::Findings
    } else {
        Status::Clean
    }
}

/// Returns how many fixes were made. The fixed text of standard input is left in the session.
fn write_fixes(
    changes: Vec<Change>,
    session: &mut Session,
    reports: &mut [Option<FileReport>],
    notices: &mut Notices,
) -> usize {
    let mut fixed = 0;
    for change in changes {
        if session.inputs[change.input].is_stdin {
            session.stdin = Some(change.bytes);
        } else if let Err(failure) = change.write() {
            notices.failures.push(failure);
            reports[change.input] = Some(change.before);
            continue;
        }
        fixed += change.fixes;
    }
    fixed
}

fn show_diff(
    changes: &[Change],
    folder: &Path,
    notices: &Notices,
    options: &CheckOptions,
    color: ColorChoice,
) -> Result<Status, Error> {
    let mut patch = Vec::new();
    for change in changes {
        patch.extend(change.diff(folder)?);
    }
    let stream = Stream::Output.redirected_by(options.output.as_deref());
    let look = stream.look(color);
    if look.color || stream.is_terminal() {
        patch = diff::for_terminal(&patch, look).into_bytes();
    }
    stream.write(&patch)?;
    let fixes = changes.iter().map(|change| change.fixes).sum();
    terminal::tell(&format!("Would fix {} in {}.\n", count(fixes, "finding"), count(changes.len(), "file")));
    terminal::tell(&summary::notices(notices, options.show_undecided, Stream::Error.look(color)));
    Ok(status(!changes.is_empty(), notices, options))
}

/// Afterwards the report is what a run with that baseline would give.
fn write_baseline(name: &Path, report: &mut Report) -> Result<(), Error> {
    let path = paths::absolute(&report.working_folder, name);
    let mut baseline = Baseline::read_for_update(&path, name)?;
    baseline.record(&report.files);
    atomic::write(&path, baseline.to_text()?.as_bytes()).map_err(|cause| Error::cannot("write", name, &cause))?;
    terminal::tell(&format!("Recorded {} in {}.\n", count(report.findings().count(), "finding"), shown(name)));
    report.files.iter_mut().for_each(|file| baseline.silence(file));
    Ok(())
}
