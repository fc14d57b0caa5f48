//! `pslint synonyms`: each synonym's kind, types, bundles and COMPLETE sets, with totals by kind.

use std::path::Path;

use clap::ColorChoice;
use pslint_analyzer::driver::Questions;
use pslint_analyzer::facts::{GhcOptions, ModuleFacts, SynonymDescription, SynonymDirection};
use pslint_analyzer::syntax::ast::SynonymForm;
use serde::Serialize;

use crate::arguments::{ListFormat, SynonymsOptions};
use crate::error::Error;
use crate::input::Input;
use crate::report::{json, shown, summary};
use crate::session::{self, Job, Session};
use crate::terminal::{self, Look, Stream};
use crate::text::{self, count};
use crate::{Status, paths};

/// The text lists this many members of a COMPLETE set, which it repeats for each of them. The JSON lists all.
const MAX_SHOWN_MEMBERS: usize = 8;

#[derive(Serialize)]
struct Document<'s> {
    version: u32,
    synonyms: &'s [Synonym],
    totals: &'s Totals,
}

#[derive(Serialize)]
struct Synonym {
    name: String,
    module: String,
    file: String,
    #[serde(flatten)]
    range: json::Range,
    direction: &'static str,
    form: &'static str,
    fields: Vec<String>,
    has_signature: bool,
    pattern_type: Option<String>,
    builder_type: Option<String>,
    bundles: Vec<String>,
    complete_sets: Vec<Vec<String>>,
}

#[derive(Serialize)]
struct Totals {
    synonyms: usize,
    one_way: usize,
    implicit_two_way: usize,
    explicit_two_way: usize,
    prefix: usize,
    infix: usize,
    record: usize,
    with_signature: usize,
    bundled: usize,
    in_complete_set: usize,
}

const ONE_WAY: &str = "one-way";
const IMPLICIT: &str = "implicit-two-way";
const EXPLICIT: &str = "explicit-two-way";

pub fn run(options: &SynonymsOptions, color: ColorChoice) -> Result<Status, Error> {
    session::check_output(options.output.as_deref())?;
    let (mut session, mut notices) = Session::start(&options.input)?;
    let files: Vec<(Vec<Synonym>, Option<String>)> =
        session.run(&Describe, &mut notices)?.into_iter().flatten().collect();
    let file_count = files.len();
    let mut synonyms = Vec::new();
    for (found, warning) in files {
        synonyms.extend(found);
        notices.warnings.extend(warning);
    }
    let totals = Totals::of(&synonyms);

    let stream = Stream::Output.redirected_by(options.output.as_deref());
    let listed = match options.format {
        ListFormat::Json => json::to_text(&Document { version: json::VERSION, synonyms: &synonyms, totals: &totals })?,
        ListFormat::Text => {
            let look = stream.look(color);
            synonyms.iter().map(|synonym| synonym.render(look)).chain([totals.render(file_count)]).collect()
        }
    };
    stream.write(listed.as_bytes())?;
    terminal::tell(&summary::notices(&notices, true, Stream::Error.look(color)));
    Ok(if notices.failures.is_empty() { Status::Clean } else { Status::Failed })
}

struct Describe;

impl Job for Describe {
    /// With a warning, if the list may have gaps.
    type Answer = (Vec<Synonym>, Option<String>);

    fn questions(&self, _: &Input, _: &GhcOptions) -> Questions {
        Questions { describe_synonyms: true, ..Questions::default() }
    }

    fn answer(&self, input: &Input, mut facts: ModuleFacts) -> Self::Answer {
        facts.found.synonyms.sort_by_key(|synonym| synonym.span);
        let describe = |synonym: SynonymDescription| Synonym {
            name: synonym.name,
            module: facts.name.clone(),
            file: paths::portable(&input.name).into_owned(),
            range: json::Range::of(&facts.source, synonym.span),
            direction: match synonym.direction {
                SynonymDirection::OneWay => ONE_WAY,
                SynonymDirection::Implicit => IMPLICIT,
                SynonymDirection::Explicit => EXPLICIT,
            },
            form: match synonym.form {
                SynonymForm::Prefix => "prefix",
                SynonymForm::Infix => "infix",
                SynonymForm::Record => "record",
            },
            fields: synonym.fields,
            has_signature: synonym.has_signature,
            pattern_type: synonym.pattern_type,
            builder_type: synonym.builder_type,
            bundles: synonym.bundles,
            complete_sets: synonym.complete_sets,
        };
        let warning = (!facts.syntax_errors.is_empty())
            .then(|| format!("{}: it has syntax errors, so synonyms may be missing", input.name.display()));
        (facts.found.synonyms.into_iter().map(describe).collect(), warning)
    }
}

impl Synonym {
    fn render(&self, look: Look) -> String {
        let json::Position { line, column } = self.range.start;
        let (name, file) = (look.bold(text::line(&self.name)), shown(Path::new(&self.file)));
        let mut block = format!("{file}:{line}:{column}: {name}\n");
        let mut row = |heading: &str, value: &str| {
            block.push_str(&format!("  {} {}\n", look.dim(format_args!("{heading:9}")), text::line(value)));
        };
        let fields = if self.fields.is_empty() { String::new() } else { format!(" {{{}}}", self.fields.join(", ")) };
        row("kind", &format!("{}, {}{fields}", self.direction.replace("-two", " two"), self.form));
        match &self.pattern_type {
            Some(inferred) if !self.has_signature => row("pattern", &format!("{inferred}  -- inferred")),
            known => row("pattern", known.as_deref().unwrap_or("unknown")),
        }
        if self.direction != ONE_WAY {
            row("builder", self.builder_type.as_deref().unwrap_or("unknown"));
        }
        if !self.bundles.is_empty() {
            row("bundled", &self.bundles.join(", "));
        }
        for set in &self.complete_sets {
            let (members, rest) = set.split_at(set.len().min(MAX_SHOWN_MEMBERS));
            let more = if rest.is_empty() { String::new() } else { format!(", and {} more", rest.len()) };
            row("complete", &(members.join(", ") + &more));
        }
        block + "\n"
    }
}

impl Totals {
    fn of(synonyms: &[Synonym]) -> Totals {
        let having = |test: &dyn Fn(&Synonym) -> bool| synonyms.iter().filter(|one| test(one)).count();
        let direction = |direction: &str| having(&|one| one.direction == direction);
        let form = |form: &str| having(&|one| one.form == form);
        Totals {
            synonyms: synonyms.len(),
            one_way: direction(ONE_WAY),
            implicit_two_way: direction(IMPLICIT),
            explicit_two_way: direction(EXPLICIT),
            prefix: form("prefix"),
            infix: form("infix"),
            record: form("record"),
            with_signature: having(&|one| one.has_signature),
            bundled: having(&|one| !one.bundles.is_empty()),
            in_complete_set: having(&|one| !one.complete_sets.is_empty()),
        }
    }

    fn render(&self, files: usize) -> String {
        let Totals { one_way, implicit_two_way, explicit_two_way, prefix, infix, record, .. } = self;
        let Totals { with_signature, bundled, in_complete_set, .. } = self;
        let heading = format!("{} in {}\n", count(self.synonyms, "synonym"), count(files, "file"));
        if self.synonyms == 0 {
            return heading;
        }
        format!(
            "{heading}  {one_way} one-way, {implicit_two_way} implicit two-way, {explicit_two_way} explicit two-way\n  \
             {prefix} prefix, {infix} infix, {record} record\n  \
             {with_signature} with a signature, {bundled} bundled, {in_complete_set} in a COMPLETE set\n"
        )
    }
}
