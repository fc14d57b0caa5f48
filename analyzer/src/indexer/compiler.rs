//! Runs the user's GHC. Nothing else in the analyzer starts a program.
//!
//! The files of the installation are only ever read through `ghc` and `ghc-pkg`, since those may be wrappers that run
//! in a container.

use std::ffi::OsString;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, thread};

use super::error::IndexError;
use super::installed::{InstalledUnit, read_dump};
use crate::version::GhcVersion;

/// The most bytes that one run of a program may print.
const MAX_OUTPUT: u64 = 512 << 20;
/// How much of a failed program's message is repeated.
const MAX_MESSAGE_LINES: usize = 4;

/// Each declaration on one line, with all its kinds and without its definition.
pub const PRINTING_FLAGS: [&str; 7] = [
    "-package-env=-",
    "-dsuppress-unfoldings",
    "-dppr-cols=10000000",
    "-fprint-explicit-foralls",
    "-fprint-explicit-kinds",
    "-fprint-explicit-runtime-reps",
    "-XNoStarIsType",
];

pub struct Compiler {
    program: PathBuf,
    pub version: GhcVersion,
}

/// What a package environment file adds to GHC's flags. `cabal exec` writes one.
#[derive(Debug, Default, PartialEq, Eq)]
struct Environment {
    databases: Vec<PathBuf>,
    exposed_units: Vec<String>,
}

impl Compiler {
    /// `program` is a path, or a name on the PATH.
    pub fn find(program: &Path) -> Result<Compiler, IndexError> {
        let output = run(program, &["--numeric-version".into()])?;
        let version = output.lines().next_back().and_then(|line| line.trim().parse::<GhcVersion>().ok());
        match version {
            Some(version) if version.major < 9 => Err(IndexError::TooOld(version)),
            Some(version) => Ok(Compiler { program: program.to_owned(), version }),
            None => Err(IndexError::not_understood(format!("{} --numeric-version", program.display()), &output)),
        }
    }

    /// All installed units, and the ids of those that the package environment exposes.
    pub(super) fn installed(&self) -> Result<(Vec<InstalledUnit>, Vec<String>), IndexError> {
        let environment = self.environment_file().and_then(|file| Environment::read(&file)).unwrap_or_default();
        let tool = self.package_tool()?;
        let mut arguments: Vec<OsString> = vec!["dump".into(), "--expand-pkgroot".into()];
        if !environment.databases.is_empty() {
            arguments.push("--global".into());
            arguments.extend(environment.databases.into_iter().flat_map(|path| ["--package-db".into(), path.into()]));
        }
        let dump = run(&tool, &arguments)?;
        let units = read_dump(&dump).ok_or_else(|| IndexError::not_understood(describe(&tool, &arguments), &dump))?;
        Ok((units, environment.exposed_units))
    }

    /// The file that GHC would load: the one that `GHC_ENVIRONMENT` names, else the nearest `.ghc.environment.*`.
    fn environment_file(&self) -> Option<PathBuf> {
        if let Some(named) = env::var_os("GHC_ENVIRONMENT") {
            return Some(named.into());
        }
        let suffix = format!("-{}", self.version);
        let is_for_compiler = |name: &str| name.starts_with(".ghc.environment.") && name.ends_with(&suffix);
        env::current_dir().ok()?.ancestors().find_map(|folder| {
            let entries = fs::read_dir(folder).ok()?.flatten();
            entries
                .filter(|entry| entry.file_name().to_str().is_some_and(is_for_compiler))
                .map(|entry| entry.path())
                .min()
        })
    }

    /// The `ghc-pkg` that belongs to this compiler. `ghc-9.8` has `ghc-pkg-9.8`.
    fn package_tool(&self) -> Result<PathBuf, IndexError> {
        let beside = |ghc: &Path| Some(ghc.with_file_name(ghc.file_name()?.to_str()?.replacen("ghc", "ghc-pkg", 1)));
        let candidates = [
            beside(&self.program),
            Some(self.program.with_file_name("ghc-pkg")),
            fs::canonicalize(&self.program).ok().and_then(|target| beside(&target)),
            Some(format!("ghc-pkg-{}", self.version).into()),
            Some("ghc-pkg".into()),
        ];
        let fits = |tool: &PathBuf| {
            let output = run(tool, &["--version".into()]).unwrap_or_default();
            output.split_whitespace().next_back().and_then(|version| version.parse().ok()) == Some(self.version)
        };
        let mut others = candidates.into_iter().flatten().filter(|tool| *tool != self.program);
        others.find(fits).ok_or(IndexError::NoPackageTool(self.version))
    }

    /// The text of a module's interface, and the command that printed it.
    pub(super) fn interface(&self, unit: &InstalledUnit, module: &str) -> Result<(String, String), IndexError> {
        let mut first_error = None;
        // Some distributions install only the interfaces for dynamic linking.
        for suffix in ["hi", "dyn_hi"] {
            for folder in &unit.import_folders {
                let file = format!("{folder}/{}.{suffix}", module.replace('.', "/"));
                // GHC starts faster without its packages, and needs none for this.
                let arguments = ["--show-iface", &file, "-clear-package-db"].into_iter().chain(PRINTING_FLAGS);
                match self.run(arguments) {
                    Ok(text) => return Ok((text, format!("{} --show-iface {file}", self.program.display()))),
                    Err(error) => drop(first_error.get_or_insert(error)),
                }
            }
        }
        Err(first_error.unwrap_or_else(|| IndexError::not_understood("ghc-pkg dump".to_owned(), &unit.id)))
    }

    pub(super) fn run<'a>(&self, arguments: impl IntoIterator<Item = &'a str>) -> Result<String, IndexError> {
        run(&self.program, &arguments.into_iter().map(OsString::from).collect::<Vec<_>>())
    }
}

impl Environment {
    fn read(file: &Path) -> Option<Environment> {
        let mut environment = Environment::default();
        for line in fs::read_to_string(file).ok()?.lines() {
            match line.trim().split_once(' ') {
                Some(("package-db", path)) => environment.databases.push(file.parent()?.join(path.trim())),
                Some(("package-id", id)) => environment.exposed_units.push(id.trim().to_owned()),
                _ => {}
            }
        }
        // cabal names the database of the project's own packages before anything has made it.
        environment.databases.retain(|database| database.exists());
        Some(environment)
    }
}

fn describe(program: &Path, arguments: &[OsString]) -> String {
    let shown = arguments.iter().take(2).map(|argument| argument.to_string_lossy());
    shown.fold(program.display().to_string(), |command, argument| format!("{command} {argument}"))
}

/// What the program prints, if it succeeds.
fn run(program: &Path, arguments: &[OsString]) -> Result<String, IndexError> {
    let cannot_run = |cause: io::Error| IndexError::CannotRun { program: program.to_owned(), cause };
    let mut child = Command::new(program)
        .args(arguments)
        // Without these, a name with a letter outside ASCII is printed as `?` in some locales.
        .envs([("GHC_CHARENC", "UTF-8"), ("LC_ALL", "C.UTF-8")])
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .map_err(cannot_run)?;
    let (stdout, stderr) = (child.stdout.take(), child.stderr.take());
    // A pipe is closed once its limit is read, which ends a program that would print without end.
    let (output, errors) = thread::scope(|scope| {
        let errors = scope.spawn(|| read_some(stderr));
        (read_some(stdout), errors.join().unwrap_or_default())
    });
    let command = describe(program, arguments);
    if output.len() as u64 > MAX_OUTPUT {
        // It may have ended already.
        let _ = child.kill().and_then(|()| child.wait());
        return Err(IndexError::TooMuchOutput { command, limit: MAX_OUTPUT });
    }
    let status = child.wait().map_err(cannot_run)?;
    if status.success() {
        return Ok(String::from_utf8(output).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into()));
    }
    let errors = String::from_utf8_lossy(&errors);
    let lines: Vec<&str> =
        errors.lines().map(str::trim).filter(|line| !line.is_empty()).take(MAX_MESSAGE_LINES).collect();
    Err(IndexError::Failed { command, message: if lines.is_empty() { status.to_string() } else { lines.join(" ") } })
}

fn read_some(pipe: Option<impl Read>) -> Vec<u8> {
    let mut bytes = Vec::new();
    // After an error, what has been read is judged like any other output.
    let _ = pipe.map(|pipe| pipe.take(MAX_OUTPUT + 1).read_to_end(&mut bytes));
    bytes
}
