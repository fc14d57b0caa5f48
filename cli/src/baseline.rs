//! A list of accepted findings, so that an old codebase can gate new ones.
//!
//! An entry holds no position. It names a file, a rule and a declaration, and stands for that many findings there.
//! When there are more, a digest of the code tells the old ones from the new.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use pslint_analyzer::facts::{Declaration, ModuleFacts};
use pslint_lints::finding::Finding;
use pslint_lints::rules::{self};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::paths;
use crate::report::{FileReport, json};

const VERSION: u32 = 1;
/// How many characters of a finding's line go into its digest. This is part of the stored format.
const DIGESTED_CHARACTERS: usize = 120;

/// What identifies a finding within its file, wherever its line has moved.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Identity {
    rule: String,
    /// The innermost named declaration around the finding; empty if there is none.
    declaration: String,
    /// A digest of the finding's line from its start, without white space.
    code: String,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    file: String,
    #[serde(flatten)]
    identity: Identity,
    count: u32,
}

#[derive(Serialize, Deserialize)]
struct Document {
    version: u32,
    findings: Vec<Entry>,
}

/// Read before the rest, which another version may lay out differently.
#[derive(Deserialize)]
struct Heading {
    version: u32,
}

type Counts = BTreeMap<Identity, usize>;

#[derive(Debug)]
pub struct Baseline {
    /// Files are named from here, so the baseline works from any working folder.
    folder: PathBuf,
    by_file: BTreeMap<String, Counts>,
}

impl Identity {
    pub fn of_each(findings: &[Finding], facts: &ModuleFacts) -> Vec<Identity> {
        let mut declarations: Vec<&Declaration> = facts.declarations.iter().collect();
        declarations.sort_by_key(|declaration| declaration.span.start);
        let mut ahead = declarations.into_iter().peekable();
        let mut around: Vec<&Declaration> = Vec::new();
        // Findings are sorted by position, so one sweep serves all.
        let identify = |finding: &Finding| {
            let start = finding.primary.span.start;
            around.extend(std::iter::from_fn(|| ahead.next_if(|next| next.span.start <= start)));
            around.retain(|declaration| start < declaration.span.end);
            let name = around.iter().rev().find_map(|declaration| Some(declaration.name?.as_str()));
            let rest = facts.source.text.get(start as usize..).unwrap_or_default().chars();
            let line = rest.take_while(|character| *character != '\n');
            let code: String = line.filter(|part| !part.is_whitespace()).take(DIGESTED_CHARACTERS).collect();
            Identity {
                rule: finding.rule.to_owned(),
                declaration: name.unwrap_or_default().to_owned(),
                code: digest(&code),
            }
        };
        findings.iter().map(identify).collect()
    }

    pub fn digest(&self) -> String {
        digest(&format!("{} {} {}", self.rule, self.declaration, self.code))
    }

    /// What is compared when the digests of the code differ.
    fn rule_and_declaration(&self) -> (&str, &str) {
        (&self.rule, &self.declaration)
    }
}

/// 64-bit FNV-1a, which no platform or release changes.
pub fn digest(text: &str) -> String {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    format!("{:016x}", text.bytes().fold(0xcbf2_9ce4_8422_2325, step))
}

impl Baseline {
    pub fn read(path: &Path, name: &Path) -> Result<Baseline, Error> {
        let help = (!path.exists()).then(|| format!("make it with `pslint --write-baseline {}`", name.display()));
        let source = paths::read_text(path, name).map_err(|error| error.with_help(help))?;
        let invalid = |cause: serde_json::Error| Error::about(name, format_args!("not a baseline of pslint: {cause}"));
        let Heading { version } = serde_json::from_str(&source.text).map_err(invalid)?;
        if version != VERSION {
            let cause = format!("this baseline has version {version}, and this pslint reads version {VERSION}");
            return Err(Error::about(name, cause).with_help("upgrade pslint".to_owned()));
        }
        let document: Document = serde_json::from_str(&source.text).map_err(invalid)?;
        let mut baseline = Baseline::empty(path);
        for Entry { file, identity, count } in document.findings {
            *baseline.by_file.entry(file).or_default().entry(identity).or_default() += count as usize;
        }
        Ok(baseline)
    }

    /// The baseline to write over: what the file holds, if anything. A file of another kind is refused.
    pub fn read_for_update(path: &Path, name: &Path) -> Result<Baseline, Error> {
        if !path.metadata().is_ok_and(|metadata| metadata.len() > 0) {
            return Ok(Baseline::empty(path));
        }
        Baseline::read(path, name).map_err(|error| error.with_help("to replace the file, delete it first".to_owned()))
    }

    fn empty(path: &Path) -> Baseline {
        Baseline { folder: paths::real(path.parent().unwrap_or(path)), by_file: BTreeMap::new() }
    }

    /// Resolves links in the folders of `path`, as was done for the baseline's own folder.
    fn key(&self, path: &Path) -> String {
        let resolved = paths::real(path.parent().unwrap_or(path)).join(path.file_name().unwrap_or_default());
        let inside = if path.starts_with(&self.folder) { path } else { &resolved };
        paths::portable(&paths::relative(&self.folder, inside)).into_owned()
    }

    /// Takes the accepted findings out of a file's report.
    pub fn silence(&self, file: &mut FileReport) {
        let Some(counts) = self.by_file.get(&self.key(&file.path)) else { return };
        let mut unused = counts.clone();
        let mut accepted: Vec<bool> = file.identities.iter().map(|one| take(unused.get_mut(one))).collect();
        let mut by_declaration: FxHashMap<(&str, &str), usize> = FxHashMap::default();
        for (identity, count) in &unused {
            if rules::find(&identity.rule).is_none_or(|rule| file.selection.is_on(rule)) {
                *by_declaration.entry(identity.rule_and_declaration()).or_default() += count;
            }
        }
        for (identity, accepted) in file.identities.iter().zip(&mut accepted) {
            *accepted = *accepted || take(by_declaration.get_mut(&identity.rule_and_declaration()));
        }
        file.stale = by_declaration.into_values().sum();
        file.baselined = accepted.iter().filter(|accepted| **accepted).count();
        remove(&mut file.findings, &accepted);
        remove(&mut file.identities, &accepted);
    }

    /// Renews the entries of these files. Those of other files stay, unless the file is gone.
    pub fn record(&mut self, files: &[FileReport]) {
        self.by_file.retain(|file, _| self.folder.join(file).exists());
        for file in files {
            let mut counts = Counts::new();
            for identity in &file.identities {
                *counts.entry(identity.clone()).or_default() += 1;
            }
            self.by_file.insert(self.key(&file.path), counts);
        }
    }

    pub fn to_text(&self) -> Result<String, Error> {
        let mut findings = Vec::new();
        for (file, counts) in &self.by_file {
            for (identity, count) in counts {
                findings.push(Entry { file: file.clone(), identity: identity.clone(), count: *count as u32 });
            }
        }
        json::to_text(&Document { version: VERSION, findings })
    }
}

/// Uses up one of a count, if any is left.
fn take(count: Option<&mut usize>) -> bool {
    count.filter(|count| **count > 0).map(|count| *count -= 1).is_some()
}

fn remove<T>(items: &mut Vec<T>, chosen: &[bool]) {
    let mut chosen = chosen.iter();
    items.retain(|_| chosen.next() != Some(&true));
}
