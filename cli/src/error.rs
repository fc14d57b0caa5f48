//! Why pslint could not do its job, or a part of it.

use std::fmt::Display;
use std::io;
use std::path::{Path, PathBuf};

use pslint_analyzer::source::SourceFile;
use pslint_analyzer::span::Span;
use pslint_lints::finding::Level;

use crate::report::card::{Card, Mark};
use crate::report::position;
use crate::terminal::Look;

#[derive(Debug)]
pub struct Error {
    pub message: String,
    help: Option<String>,
    place: Option<Box<Place>>,
}

#[derive(Debug)]
struct Place {
    name: PathBuf,
    source: SourceFile,
    span: Span,
}

impl Error {
    pub fn new(message: impl Into<String>) -> Error {
        Error { message: message.into(), help: None, place: None }
    }

    /// A fault of one file.
    pub fn about(name: &Path, cause: impl Display) -> Error {
        Error::new(format!("{}: {cause}", name.display()))
    }

    pub fn cannot(action: &str, name: &Path, cause: &io::Error) -> Error {
        let cause = cause.to_string();
        let words = cause.split(" (os error").next().unwrap_or_default();
        Error::new(format!("cannot {action} {}: {words}", name.display()))
    }

    pub fn with_help(self, help: impl Into<Option<String>>) -> Error {
        Error { help: help.into(), ..self }
    }

    /// Shows the error in place.
    pub fn at(self, name: &Path, source: &SourceFile, span: Span) -> Error {
        Error { place: Some(Box::new(Place { name: name.to_owned(), source: source.clone(), span })), ..self }
    }

    /// For where there is no room to show the place.
    pub fn in_one_line(&self) -> String {
        let place = self.place.as_deref().map(|place| position(&place.name, &place.source, place.span.start));
        let help = self.help.as_ref().map(|help| format!("; {help}")).unwrap_or_default();
        format!("{}{}{help}", place.map(|place| place + ": ").unwrap_or_default(), self.message)
    }

    pub fn render(&self, look: Look) -> String {
        let marks = self.place.as_deref().map(|place| Mark {
            name: &place.name,
            source: &place.source,
            span: place.span,
            text: "",
        });
        let card = Card {
            level: Level::Error,
            rule: None,
            message: &self.message,
            marks: marks.into_iter().collect(),
            footnotes: self.help.iter().map(|help| ("help", crate::text::line(help).into_owned())).collect(),
        };
        card.render(look)
    }
}
