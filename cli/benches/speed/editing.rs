//! Times the server's answers to edits inside functions, and measures its memory after many.

use std::path::Path;
use std::process::Command;
use std::time::Instant;
use std::{fs, io};

use serde_json::json;

use crate::editor::{Editor, position};
use crate::measure::sources;

/// How many files are edited, from the smallest to the largest, and how often each.
const FILES: usize = 41;
const EDITS_A_FILE: usize = 9;
/// Memory is measured after these numbers of edits.
const FEW_EDITS: usize = 100;
const MANY_EDITS: usize = 10_000;

/// A file, and the start of the right-hand side of one of its functions.
struct Site {
    name: String,
    text: String,
    index: usize,
    /// The length of what has been typed there.
    typed: usize,
}

pub fn run(binary: &Path, folder: &Path, cold_seconds: f64) -> io::Result<()> {
    let folder = folder.canonicalize()?;
    let mut sites = sites(&folder)?;
    let mut editor = Editor::spawn(Command::new(binary).arg("server"), &folder);
    editor.initialize(json!({}), &[""]);
    editor.settle();

    let (mut count, middle) = (0, sites.len() / 2);
    let mut timed: Vec<(f64, &Site)> = Vec::new();
    for site in &mut sites {
        editor.open(&site.name, &site.text);
        editor.settle();
        let mut seconds: Vec<f64> = (0..EDITS_A_FILE).map(|_| site.edit(&mut editor, &mut count)).collect();
        seconds.sort_by(f64::total_cmp);
        editor.close(&site.name);
        timed.push((seconds[EDITS_A_FILE / 2], site));
    }
    timed.sort_by(|left, right| left.0.total_cmp(&right.0));
    for (label, at) in [("median", middle), ("slowest", timed.len() - 1)] {
        let (seconds, site) = timed[at];
        let (milliseconds, share, lines) = (seconds * 1000.0, seconds / cold_seconds, site.text.lines().count());
        println!("  an edit in the {label} file: {milliseconds:.1} ms, {share:.3} of a cold run ({lines} lines)");
    }

    // A new server, since the first one has already made room for the largest file.
    let mut editor = Editor::spawn(Command::new(binary).arg("server"), &folder);
    let site = &mut sites[middle];
    site.typed = 0;
    editor.initialize(json!({}), &[""]);
    editor.open(&site.name, &site.text);
    editor.settle();
    let mut memory_after = |edits: usize| {
        (0..edits).for_each(|_| _ = site.edit(&mut editor, &mut count));
        resident_mebibytes(editor.server.id())
    };
    let (few, many) = (memory_after(FEW_EDITS)?, memory_after(MANY_EDITS - FEW_EDITS)?);
    println!("  memory: {few:.1} MiB after {FEW_EDITS} edits, {many:.1} MiB after {MANY_EDITS}");
    Ok(())
}

/// Files of all sizes, from the smallest to the largest.
fn sites(folder: &Path) -> io::Result<Vec<Site>> {
    let site = |path: &Path| {
        let (name, text) = (path.strip_prefix(folder).ok()?.to_str()?.to_owned(), fs::read_to_string(path).ok()?);
        Some(Site { index: right_hand_side(&text)?, name, text, typed: 0 })
    };
    let mut all: Vec<Site> = sources(folder, &["hs"])?.0.iter().filter_map(|entry| site(entry.path())).collect();
    all.sort_by(|left, right| (left.text.len(), &left.name).cmp(&(right.text.len(), &right.name)));
    let last = all.len().checked_sub(1).ok_or_else(|| io::Error::other("no file has a function to edit"))?;
    let is_chosen = |at: usize| (0..FILES).any(|step| step * last / (FILES - 1) == at);
    Ok(all.into_iter().enumerate().filter(|&(at, _)| is_chosen(at)).map(|(_, site)| site).collect())
}

/// Finds a clause of one line that follows its signature and precedes an empty line, so that no layout hangs on it.
fn right_hand_side(text: &str) -> Option<usize> {
    let (lines, mut start) = (text.split_inclusive('\n').collect::<Vec<&str>>(), 0);
    lines.windows(3).find_map(|three| {
        start += three[0].len();
        let name = three[0].split_once(" :: ")?.0;
        let is_clause =
            name.starts_with(char::is_lowercase) && three[1].starts_with(name) && three[2].trim().is_empty();
        Some(start + three[1].find(" = ").filter(|_| is_clause)? + " = ".len())
    })
}

impl Site {
    /// Types a name that the server has never seen, and returns the seconds until that version's findings arrive.
    fn edit(&mut self, editor: &mut Editor, count: &mut usize) -> f64 {
        *count += 1;
        let (start, typed, uri) = (position(&self.text, self.index), format!("name{count} $ "), editor.uri(&self.name));
        let end =
            json!({"line": start["line"], "character": start["character"].as_u64().map(|at| at + self.typed as u64)});
        self.typed = typed.len();
        let sent = Instant::now();
        let version = editor.change(&self.name, json!({"range": {"start": start, "end": end}, "text": typed}));
        editor.wait_for(|message| message["params"]["uri"] == uri && message["params"]["version"] == version);
        let seconds = sent.elapsed().as_secs_f64();
        editor.settle();
        seconds
    }
}

fn resident_mebibytes(process: u32) -> io::Result<f64> {
    let said = Command::new("ps").args(["-o", "rss=", "-p", &process.to_string()]).output()?.stdout;
    Ok(String::from_utf8_lossy(&said).trim().parse::<f64>().map_err(io::Error::other)? / 1024.0)
}
