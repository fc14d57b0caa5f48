//! Which rules are on.

use std::fmt;

use pslint_analyzer::driver::Questions;
use pslint_analyzer::version::GhcVersion;

use crate::finding::Level;
use crate::rules::{self, GhcGroup, RULES, Rule};

/// A set of rules: one bit for each row of `RULES`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Selection(u64);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownRule {
    pub name: String,
    pub suggestion: Option<&'static str>,
}

impl UnknownRule {
    pub fn new(name: &str) -> UnknownRule {
        UnknownRule { name: name.to_owned(), suggestion: rules::suggest(name).map(|rule| rule.name) }
    }
}

impl fmt::Display for UnknownRule {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "there is no rule `{}`; ", self.name.escape_debug())?;
        match self.suggestion {
            Some(name) => write!(out, "did you mean `{name}`?"),
            None => write!(out, "`pslint rules` lists them"),
        }
    }
}

impl std::error::Error for UnknownRule {}

impl Default for Selection {
    fn default() -> Selection {
        let mut selection = Selection(0);
        selection.set_where(true, |rule| rule.default_on);
        selection
    }
}

impl Selection {
    pub fn set(&mut self, rule: &Rule, on: bool) {
        rules::position(rule.name).into_iter().for_each(|row| self.set_row(row, on));
    }

    pub fn is_on(self, rule: &Rule) -> bool {
        rules::position(rule.name).is_some_and(|row| self.0 >> row & 1 == 1)
    }

    /// Applies one of pslint's own flags: `-W<rule>`, `-Wno-<rule>`, `-Wall`, or `-w`, which leaves errors on.
    pub fn apply_flag(&mut self, flag: &str) -> Result<(), UnknownRule> {
        match flag {
            "-Wall" | "-Weverything" => self.set_where(true, |_| true),
            "-w" | "-Wno-all" | "-Wno-everything" => self.set_where(false, |rule| rule.level != Level::Error),
            _ => {
                let name = flag.strip_prefix("-W").ok_or_else(|| UnknownRule::new(flag))?;
                let (name, on) = name.strip_prefix("no-").map_or((name, true), |name| (name, false));
                self.set(rules::find(name).ok_or_else(|| UnknownRule::new(name))?, on);
            }
        }
        Ok(())
    }

    /// Applies `ghc-options` or `OPTIONS_GHC` as this version of GHC reads them. They reach only GHC's own rules.
    pub fn apply_ghc_options(&mut self, options: &[String], ghc: GhcVersion) {
        for (name, on) in options.iter().filter_map(|option| ghc_switch(option)) {
            if let Some(group) = ghc_group(name) {
                self.set_where(on, |rule| smallest_group(rule, ghc).is_some_and(|smallest| smallest <= group));
            } else if let Some(rule) = rules::find(name).filter(|rule| smallest_group(rule, ghc).is_some()) {
                self.set(rule, on);
            }
        }
    }

    /// The costly questions that these rules need answered.
    pub fn questions(self) -> Questions {
        Questions {
            record_selectors: self.is_on(&rules::incomplete_record_selectors::RULE),
            bangs: self.is_on(&rules::redundant_bang_patterns::RULE),
            binds: self.is_on(&rules::refutable_do_bind::RULE),
            closed_types: self.is_on(&rules::wildcard_on_closed_type::RULE),
            ..Questions::default()
        }
    }

    /// The rules that are on, in the order of the table.
    pub fn rules(self) -> impl Iterator<Item = &'static Rule> {
        RULES.iter().enumerate().filter(move |(row, _)| self.0 >> row & 1 == 1).map(|(_, rule)| rule)
    }

    fn set_where(&mut self, on: bool, chosen: impl Fn(&Rule) -> bool) {
        for (row, _) in RULES.iter().enumerate().filter(|(_, rule)| chosen(rule)) {
            self.set_row(row, on);
        }
    }

    fn set_row(&mut self, row: usize, on: bool) {
        self.0 = self.0 & !(1 << row) | u64::from(on) << row;
    }
}

/// The warning or group that an option of GHC switches, and whether on.
fn ghc_switch(option: &str) -> Option<(&str, bool)> {
    // `-Wwarn=x` and `-Wno-error=x` switch nothing; they come out as names that no warning has.
    const PREFIXES: [(&str, bool); 5] =
        [("-Werror=", true), ("-Wno-", false), ("-W", true), ("-fno-warn-", false), ("-fwarn-", true)];
    match option {
        "-w" | "-Wnot" => Some(("everything", false)),
        "-W" => Some(("extra", true)),
        _ => PREFIXES.iter().find_map(|&(prefix, on)| Some((option.strip_prefix(prefix)?, on))),
    }
}

/// The smallest group that holds a rule's warning. `Rule::ghc_group` gives it for GHC 9.2 to 9.12.
fn smallest_group(rule: &Rule, ghc: GhcVersion) -> Option<GhcGroup> {
    let is_one_of = |rules: &[Rule]| rules.iter().any(|other| other.name == rule.name);
    if ghc.series() < [9, 2]
        && is_one_of(&[rules::incomplete_uni_patterns::RULE, rules::incomplete_record_updates::RULE])
    {
        Some(GhcGroup::Everything)
    } else if ghc.series() >= [9, 14] && is_one_of(&[rules::incomplete_record_selectors::RULE]) {
        Some(GhcGroup::All)
    } else {
        rule.ghc_group
    }
}

fn ghc_group(name: &str) -> Option<GhcGroup> {
    match name {
        "default" => Some(GhcGroup::Default),
        "extra" => Some(GhcGroup::Extra),
        "all" => Some(GhcGroup::All),
        "everything" => Some(GhcGroup::Everything),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn on(selection: Selection, chosen: impl Fn(&Rule) -> bool) -> Vec<&'static str> {
        RULES.iter().filter(|rule| selection.is_on(rule) && chosen(rule)).map(|rule| rule.name).collect()
    }

    /// GHC's rules that are on after these options; the others must not have changed.
    fn after_ghc(options: &str) -> Vec<&'static str> {
        let mut selection = Selection::default();
        selection
            .apply_ghc_options(&options.split(' ').map(str::to_owned).collect::<Vec<String>>(), GhcVersion::DEFAULT);
        let is_ours = |rule: &Rule| rule.ghc_group.is_none();
        assert_eq!(on(selection, is_ours), on(Selection::default(), is_ours));
        on(selection, |rule| !is_ours(rule))
    }

    #[test]
    fn ghc_groups_keep_their_meaning() {
        assert_eq!(after_ghc("-w"), [""; 0]);
        assert_eq!(after_ghc("-w -Wdefault"), ["overlapping-patterns"]);
        assert_eq!(after_ghc("-w -W"), ["incomplete-patterns", "overlapping-patterns"]);
        assert_eq!(after_ghc("-w -Wextra"), after_ghc("-w -W"));
        assert_eq!(after_ghc("-w -Wall"), after_ghc("-O2"));
        assert_eq!(after_ghc("-w -Werror=all"), after_ghc("-O2"));
        assert_eq!(after_ghc("-Weverything").len(), 8);
        assert_eq!(after_ghc("-Wredundant-bang-patterns -Wno-all"), ["redundant-bang-patterns"]);
    }

    #[test]
    fn wall_follows_the_version() {
        let in_wall = |ghc: &str, rule: &Rule| {
            let mut selection = Selection::default();
            selection.apply_ghc_options(&["-w".to_owned(), "-Wall".to_owned()], ghc.parse().unwrap());
            selection.is_on(rule)
        };
        let (lambdas, selectors) = (&rules::incomplete_uni_patterns::RULE, &rules::incomplete_record_selectors::RULE);
        assert!(!in_wall("9.0", lambdas) && in_wall("9.2", lambdas));
        assert!(!in_wall("9.12", selectors) && in_wall("9.14", selectors));
    }

    #[test]
    fn ghc_spellings_switch_one_warning() {
        assert_eq!(after_ghc("-w -fwarn-incomplete-patterns"), ["incomplete-patterns"]);
        assert_eq!(after_ghc("-w -Werror=incomplete-patterns"), ["incomplete-patterns"]);
        assert_eq!(after_ghc("-w -W -fno-warn-overlapping-patterns"), ["incomplete-patterns"]);
        assert_eq!(after_ghc("-w -Wwarn=incomplete-patterns -Werror -Wcompat"), [""; 0]);
        assert_eq!(after_ghc("-Wno-error=incomplete-patterns -Wno-unsound-complete"), after_ghc("-O2"));
    }

    #[test]
    fn own_flags_reach_every_rule() -> Result<(), UnknownRule> {
        let mut selection = Selection::default();
        assert!(!selection.questions().bangs);
        selection.apply_flag("-Wall")?;
        assert_eq!(on(selection, |_| true).len(), RULES.len());
        assert!(selection.questions().bangs && selection.questions().record_selectors);
        selection.apply_flag("-w")?;
        selection.apply_flag("-Wlooping-builder")?;
        selection.apply_flag("-Wno-syntax-error")?;
        assert_eq!(on(selection, |rule| rule.level != Level::Error), ["looping-builder"]);
        assert_eq!(on(selection, |rule| rule.level == Level::Error).len(), 7);
        Ok(())
    }

    #[test]
    fn a_mistyped_flag_gets_a_suggestion() {
        let refusal = Selection::default().apply_flag("-Wno-loping-builder").map_err(|error| error.to_string());
        assert_eq!(refusal, Err("there is no rule `loping-builder`; did you mean `looping-builder`?".to_owned()));
    }
}
