//! `pslint rules` and `pslint explain`.

use clap::ColorChoice;
use pslint_lints::rules::{RULES, Rule};
use pslint_lints::selection::Selection;
use serde::Serialize;

use crate::arguments::{ListFormat, RulesOptions};
use crate::error::Error;
use crate::input::config::Configs;
use crate::input::names;
use crate::report::{json, level_name};
use crate::terminal::{Look, Stream};
use crate::{Status, paths};

#[derive(Serialize)]
struct Document {
    version: u32,
    rules: Vec<Row>,
}

#[derive(Serialize)]
struct Row {
    name: &'static str,
    level: &'static str,
    on: bool,
    on_by_default: bool,
    fixable: bool,
    unsafe_fixable: bool,
    summary: &'static str,
}

/// Whether a rule is on follows the working folder's configuration and the flags.
pub fn list(options: &RulesOptions, color: ColorChoice) -> Result<Status, Error> {
    let folder = paths::working_folder()?;
    let mut selection = Selection::default();
    Configs::new(&folder, options.config.as_deref())?.governing(&folder)?.select(&mut selection, None);
    names::apply_flags(&mut selection, &options.rules.0)?;
    let row = |rule: &Rule| Row {
        name: rule.name,
        level: level_name(rule.level),
        on: selection.is_on(rule),
        on_by_default: rule.default_on,
        fixable: rule.fixable,
        unsafe_fixable: rule.has_unsafe_fix,
        summary: rule.summary,
    };
    let listed = match options.format {
        ListFormat::Text => table(selection, Stream::Output.look(color)),
        ListFormat::Json => {
            json::to_text(&Document { version: json::VERSION, rules: RULES.iter().map(row).collect() })?
        }
    };
    Stream::Output.write(listed.as_bytes())?;
    Ok(Status::Clean)
}

fn table(selection: Selection, look: Look) -> String {
    let width = RULES.iter().map(|rule| rule.name.len()).max().unwrap_or(0);
    let mut table = look.bold(format_args!("{:width$}  LEVEL    ON   FIX     SUMMARY", "RULE")) + "\n";
    for rule in RULES {
        let level = look.level(rule.level, format_args!("{:7}", level_name(rule.level)));
        let on = if selection.is_on(rule) { "on " } else { "off" };
        let fix = match (rule.fixable, rule.has_unsafe_fix) {
            (true, _) => "fix",
            (false, true) => "unsafe",
            (false, false) => "",
        };
        table.push_str(&format!("{:width$}  {level}  {on}  {fix:6}  {}\n", rule.name, rule.summary));
    }
    table
}

pub fn explain(name: &str, color: ColorChoice) -> Result<Status, Error> {
    let look = Stream::Output.look(color);
    let paint = |line: &str| match line.split(' ').next() {
        Some("#" | "##") => look.bold(line) + "\n",
        _ if line.starts_with("```") => look.dim(line) + "\n",
        _ => format!("{line}\n"),
    };
    let page: String = names::rule(name)?.page().lines().map(paint).collect();
    Stream::Output.write(page.as_bytes())?;
    Ok(Status::Clean)
}
