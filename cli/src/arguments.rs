//! The command line. Its names are the public interface; flags that GHC has are spelt as GHC spells them.

use std::path::PathBuf;

use clap::{ArgAction, ArgMatches, Args, ColorChoice, FromArgMatches, Parser, Subcommand, ValueEnum, ValueHint};
use clap_complete::Shell;
use pslint_analyzer::project::GhcVersion;

use crate::undecided_limit::UndecidedLimit;

const MAX_JOBS: i64 = 1024;

const AFTER_HELP: &str = "\
Examples:
  pslint                                    check the current folder
  pslint src -Wno-overlapping-patterns      check one folder, with a rule off
  pslint --fix                              write missing signatures and COMPLETE pragmas
  pslint --fix --unsafe-fixes               also write the missing cases of each match
  pslint --write-baseline baseline.json     accept today's findings, so that only new ones fail

Exit status: 0 for no error or warning, 1 for findings, 2 when pslint could not do its job.
Settings can also be kept in a pslint.toml, in the checked folder or above it.";

/// Checks Haskell's pattern matches and pattern synonyms, with no GHC and no build.
#[derive(Debug, Parser)]
#[command(name = "pslint", bin_name = "pslint", version, after_help = AFTER_HELP)]
#[command(args_conflicts_with_subcommands = true, args_override_self = true, disable_help_subcommand = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,

    /// When to use colour; `auto` follows the terminal and NO_COLOR
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    pub color: ColorChoice,

    #[command(flatten)]
    pub check: CheckOptions,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// List each pattern synonym with its kind, types, bundles and COMPLETE sets
    Synonyms(Box<SynonymsOptions>),
    /// List each rule, its level, and whether it is on
    Rules(RulesOptions),
    /// Show a rule's manual page
    Explain {
        /// A name from `pslint rules`
        rule: String,
    },
    /// Write the facts of the project's installed dependencies to pslint.index, so that checks decide more
    Index(IndexOptions),
    /// Run a language server on standard input and output, for an editor
    Server(Box<ServerOptions>),
    /// Print a shell's completion script
    Completions { shell: Shell },
}

#[derive(Debug, Args)]
pub struct CheckOptions {
    /// How to write the findings
    #[arg(long, default_value = "pretty", help_heading = "Output")]
    pub format: Format,

    /// Write the findings to this file instead of standard output
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    pub output: Option<PathBuf>,

    /// List each match that could not be decided, and why
    #[arg(long, help_heading = "Output")]
    pub show_undecided: bool,

    /// Exit with 1 when more matches than this are undecided: a number, or a share such as 5%
    #[arg(long, value_name = "N|P%", help_heading = "Output")]
    pub max_undecided: Option<UndecidedLimit>,

    /// Exit with 0 even when there are findings
    #[arg(long, help_heading = "Output")]
    pub exit_zero: bool,

    #[command(flatten)]
    pub rules: RuleFlags,

    /// Apply the safe fixes, and report what remains
    #[arg(long, group = "fixing", help_heading = "Fixes and baselines")]
    pub fix: bool,

    /// Show what --fix would change, and change nothing
    #[arg(long, group = "fixing", conflicts_with = "format", help_heading = "Fixes and baselines")]
    pub diff: bool,

    /// With --fix or --diff, also insert the missing cases, each with `undefined` as its result
    #[arg(long, requires = "fixing", help_heading = "Fixes and baselines")]
    pub unsafe_fixes: bool,

    /// Leave out the findings that this file lists
    #[arg(long, value_name = "FILE", help_heading = "Fixes and baselines")]
    pub baseline: Option<PathBuf>,

    /// Record the present findings in this file instead of reporting them
    #[arg(long, value_name = "FILE", help_heading = "Fixes and baselines")]
    #[arg(conflicts_with_all = ["fix", "diff", "baseline"])]
    pub write_baseline: Option<PathBuf>,

    #[command(flatten)]
    pub input: InputOptions,
}

#[derive(Debug, Args)]
pub struct SynonymsOptions {
    /// How to write the list
    #[arg(long, default_value = "text")]
    pub format: ListFormat,

    /// Write the list to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,

    #[command(flatten)]
    pub input: InputOptions,
}

#[derive(Debug, Args)]
#[command(mut_arg("paths", |paths| paths.hide(true)), mut_arg("stdin_filename", |name| name.hide(true)))]
pub struct ServerOptions {
    /// Report only on the files that are open, and not on all in the editor's folders
    #[arg(long)]
    pub open_files_only: bool,

    /// Some editors pass this to every server
    #[arg(long, hide = true)]
    stdio: bool,

    #[command(flatten)]
    pub rules: RuleFlags,

    #[command(flatten)]
    pub input: InputOptions,
}

#[derive(Debug, Args)]
pub struct IndexOptions {
    /// The GHC to ask
    #[arg(long, value_name = "GHC", default_value = "ghc", value_hint = ValueHint::CommandName)]
    pub with_compiler: PathBuf,

    /// Write the index to this file; checks find it only under the name pslint.index [default: pslint.index]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Debug, Args)]
pub struct RulesOptions {
    /// How to write the list
    #[arg(long, default_value = "text")]
    pub format: ListFormat,

    /// Use this file instead of the nearest pslint.toml
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,

    #[command(flatten)]
    pub rules: RuleFlags,
}

/// Which files are read, and how.
#[derive(Debug, Args)]
pub struct InputOptions {
    /// Files, folders or globs to report on, or `-` for standard input [default: .]
    #[arg(value_name = "PATH", value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,

    /// Use this file instead of the nearest pslint.toml
    #[arg(long, value_name = "FILE", help_heading = "Files")]
    pub config: Option<PathBuf>,

    /// Report nothing in matching files and folders, even named ones
    #[arg(long, value_name = "GLOB", help_heading = "Files")]
    pub exclude: Vec<String>,

    /// The file that standard input stands in for
    #[arg(long, value_name = "PATH", help_heading = "Files")]
    pub stdin_filename: Option<PathBuf>,

    /// The number of threads [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MAX_JOBS))]
    #[arg(help_heading = "Files")]
    pub jobs: Option<u16>,

    /// Turn on a language extension
    #[arg(short = 'X', value_name = "EXTENSION", help_heading = "Haskell")]
    pub extensions: Vec<String>,

    /// Define a CPP macro
    #[arg(short = 'D', value_name = "NAME[=VALUE]", help_heading = "Haskell")]
    pub defines: Vec<String>,

    /// Look here for #include files
    #[arg(short = 'I', value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = "Haskell")]
    pub include_folders: Vec<PathBuf>,

    /// Look here for imported modules
    #[arg(short = 'i', value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = "Haskell")]
    pub source_folders: Vec<PathBuf>,

    /// The GHC to assume in CPP and cabal conditionals
    #[arg(long, value_name = "X.Y[.Z]", help_heading = "Haskell")]
    pub ghc_version: Option<GhcVersion>,

    /// Turn a cabal flag on, or off with a leading `-`
    #[arg(long = "flag", value_name = "[-]NAME", value_parser = cabal_flag, allow_hyphen_values = true)]
    #[arg(help_heading = "Haskell")]
    pub flags: Vec<(String, bool)>,

    /// A package's folder or .tar.gz, read for declarations and never reported on
    #[arg(long = "dep", value_name = "PATH", help_heading = "Haskell")]
    pub dependencies: Vec<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Pretty,
    Short,
    Json,
    Sarif,
    Github,
    Gitlab,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum ListFormat {
    #[value(alias = "pretty")]
    Text,
    Json,
}

fn cabal_flag(text: &str) -> Result<(String, bool), &'static str> {
    let name = text.strip_prefix(['-', '+']).unwrap_or(text);
    let is_name_part = |character: char| character.is_alphanumeric() || matches!(character, '-' | '_');
    if name.is_empty() || name.starts_with('-') || !name.chars().all(is_name_part) {
        return Err("expected the name of a cabal flag, as in `--flag debug` or `--flag -debug`");
    }
    Ok((name.to_owned(), !text.starts_with('-')))
}

/// The `-W` and `-w` flags as they were written. A later one overrides an earlier one, so their order is kept.
#[derive(Debug)]
pub struct RuleFlags(pub Vec<String>);

impl Args for RuleFlags {
    fn augment_args(command: clap::Command) -> clap::Command {
        let flag = |id: &'static str, short: char| {
            clap::Arg::new(id).short(short).action(ArgAction::Append).help_heading("Rules")
        };
        let one = flag("-W", 'W').value_name("RULE").help("Turn a rule on; -Wno-RULE turns it off, -Wall turns all on");
        let none = flag("-w", 'w').num_args(0).default_missing_value("").help("Turn off all warnings and notes");
        command.arg(one).arg(none)
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        RuleFlags::augment_args(command)
    }
}

impl FromArgMatches for RuleFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<RuleFlags, clap::Error> {
        let mut flags: Vec<(usize, String)> = Vec::new();
        for id in ["-W", "-w"] {
            let values = matches.get_many::<String>(id).into_iter().flatten();
            let places = matches.indices_of(id).into_iter().flatten();
            flags.extend(places.zip(values.map(|value| format!("{id}{value}"))));
        }
        flags.sort_unstable();
        Ok(RuleFlags(flags.into_iter().map(|(_, flag)| flag).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.0.extend(RuleFlags::from_arg_matches(matches)?.0);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(line: &str) -> Result<CheckOptions, clap::Error> {
        Arguments::try_parse_from(line.split(' ')).map(|arguments| arguments.check)
    }

    #[test]
    fn rule_flags_keep_their_order() {
        let options = parse("pslint -Wall -w src -Wsyntax-error -w -W no-x").unwrap();
        assert_eq!(options.rules.0, ["-Wall", "-w", "-Wsyntax-error", "-w", "-Wno-x"]);
        assert_eq!(options.input.paths, [PathBuf::from("src")]);
    }

    #[test]
    fn flags_are_spelt_as_in_ghc_and_cabal() {
        let input = parse("pslint -XCPP -DA=1 -Iinclude -isrc --flag -debug --flag +a --flag b").unwrap().input;
        assert_eq!((input.extensions, input.defines), (vec!["CPP".to_owned()], vec!["A=1".to_owned()]));
        assert_eq!((input.include_folders, input.source_folders), (vec!["include".into()], vec!["src".into()]));
        assert_eq!(input.flags, [("debug".to_owned(), false), ("a".to_owned(), true), ("b".to_owned(), true)]);
        assert!(parse("pslint --flag --fix").is_err());
    }

    #[test]
    fn the_number_of_threads_is_bounded() {
        assert!(parse(&format!("pslint -j{MAX_JOBS}")).is_ok());
        assert!(parse(&format!("pslint -j{}", MAX_JOBS + 1)).is_err());
        assert!(parse("pslint -j0").is_err());
    }
}
