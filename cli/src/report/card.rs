//! One diagnostic, drawn by miette.

use std::fmt;
use std::path::Path;

use miette::{
    Diagnostic, GraphicalReportHandler, GraphicalTheme, LabeledSpan, Severity, SourceCode, ThemeCharacters, ThemeStyles,
};
use pslint_analyzer::source::SourceFile;
use pslint_analyzer::span::Span;
use pslint_lints::finding::Level;

use super::excerpt::Excerpt;
use super::level_name;
use crate::terminal::Look;
use crate::text;

/// As in Haskell's layout rule.
const TAB_WIDTH: usize = 8;

pub struct Card<'a> {
    pub level: Level,
    pub rule: Option<&'a str>,
    pub message: &'a str,
    /// The first is the primary one.
    pub marks: Vec<Mark<'a>>,
    /// Each has a heading, such as "help", and may have several lines.
    pub footnotes: Vec<(&'static str, String)>,
}

/// A labelled place in a file.
#[derive(Clone, Copy)]
pub struct Mark<'a> {
    pub name: &'a Path,
    pub source: &'a SourceFile,
    pub span: Span,
    pub text: &'a str,
}

impl Card<'_> {
    pub fn render(&self, look: Look) -> String {
        let message = look.bold(text::line(self.message));
        let drawing = Drawing { level: self.level, message, excerpt: Excerpt::new(&self.marks) };
        // Wrapping would break the clauses that are meant to be pasted.
        let handler = GraphicalReportHandler::new_themed(self.theme(look, &drawing.excerpt))
            .with_wrap_lines(false)
            .with_links(false)
            .tab_width(TAB_WIDTH);
        let mut drawn = String::new();
        // An excerpt holds all that its labels ask for, and writing to a string cannot fail.
        let _ = handler.render_report(&mut drawn, &drawing);
        let mut card = drawn.trim_start().to_owned();
        for (heading, note) in &self.footnotes {
            let note = text::lines(note).replace('\n', "\n        ");
            card.push_str(&format!("  {} {note}\n", look.level(Level::Note, format_args!("{heading}:"))));
        }
        card
    }

    fn theme(&self, look: Look, excerpt: &Excerpt) -> GraphicalTheme {
        let mut characters = if look.unicode { ThemeCharacters::unicode() } else { ThemeCharacters::ascii() };
        let mut styles = if look.color { ThemeStyles::ansi() } else { ThemeStyles::none() };
        let secondary = styles.help;
        let (icon, style) = match self.level {
            Level::Error => (&mut characters.error, &mut styles.error),
            Level::Warning => (&mut characters.warning, &mut styles.warning),
            Level::Note => (&mut characters.advice, &mut styles.advice),
        };
        // The icon becomes a heading as rustc writes it.
        let level = level_name(self.level);
        *icon = self.rule.map_or_else(|| format!("{level}:"), |rule| format!("{level}[{rule}]:"));
        if look.color {
            *style = style.bold();
        }
        let primary = *style;
        styles.highlights =
            excerpt.labels.iter().map(|label| if label.primary() { primary } else { secondary }).collect();
        GraphicalTheme { characters, styles }
    }
}

#[derive(Debug)]
struct Drawing {
    level: Level,
    message: String,
    excerpt: Excerpt,
}

impl fmt::Display for Drawing {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for Drawing {}

impl Diagnostic for Drawing {
    fn severity(&self) -> Option<Severity> {
        Some(match self.level {
            Level::Error => Severity::Error,
            Level::Warning => Severity::Warning,
            Level::Note => Severity::Advice,
        })
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(&self.excerpt)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.excerpt.labels.iter().cloned()))
    }
}
