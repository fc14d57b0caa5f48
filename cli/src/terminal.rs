//! Where output goes, and how it looks there.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use clap::ColorChoice;
use clap::builder::styling::{AnsiColor, Style};
use pslint_lints::finding::Level;

use crate::atomic;
use crate::error::Error;

#[derive(Clone, Copy, Debug)]
pub enum Stream<'p> {
    Output,
    Error,
    File(&'p Path),
}

/// What a stream can show.
#[derive(Clone, Copy, Debug)]
pub struct Look {
    pub color: bool,
    pub unicode: bool,
}

impl<'p> Stream<'p> {
    /// The stream that `--output` names, or this one if it names none.
    pub fn redirected_by(self, output: Option<&'p Path>) -> Stream<'p> {
        match output {
            None => self,
            Some(path) if path == Path::new("-") || path == Path::new("/dev/stdout") => Stream::Output,
            Some(path) if path == Path::new("/dev/stderr") => Stream::Error,
            Some(path) => Stream::File(path),
        }
    }

    pub fn is_terminal(self) -> bool {
        match self {
            Stream::Output => io::stdout().is_terminal(),
            Stream::Error => io::stderr().is_terminal(),
            Stream::File(_) => false,
        }
    }

    pub fn look(self, choice: ColorChoice) -> Look {
        let wanted = match self {
            Stream::Output => anstream::AutoStream::auto(io::stdout()).current_choice(),
            Stream::Error => anstream::AutoStream::auto(io::stderr()).current_choice(),
            Stream::File(_) => anstream::ColorChoice::Never,
        };
        let color = match choice {
            ColorChoice::Auto => wanted == anstream::ColorChoice::AlwaysAnsi,
            ColorChoice::Always => true,
            ColorChoice::Never => false,
        };
        Look { color, unicode: !self.is_terminal() || locale_allows_unicode() }
    }

    /// Writes all of the stream's content. A closed pipe, as with `pslint | head`, is not an error.
    pub fn write(self, bytes: &[u8]) -> Result<(), Error> {
        let (name, written) = match self {
            Stream::Output => ("standard output", io::stdout().write_all(bytes).and_then(|()| io::stdout().flush())),
            Stream::Error => ("standard error", io::stderr().write_all(bytes)),
            Stream::File(path) => {
                return atomic::write(path, bytes).map_err(|cause| Error::cannot("write", path, &cause));
            }
        };
        match written {
            Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
                Err(Error::cannot("write to", Path::new(name), &cause))
            }
            _ => Ok(()),
        }
    }
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub fn tell(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

fn locale_allows_unicode() -> bool {
    ["LC_ALL", "LC_CTYPE", "LANG"]
        .into_iter()
        .filter_map(|name| std::env::var(name).ok())
        .find(|locale| !locale.is_empty())
        .is_none_or(|locale| locale.to_lowercase().replace('-', "").contains("utf8"))
}

impl Look {
    pub fn paint(self, style: Style, text: impl Display) -> String {
        if self.color { format!("{style}{text}{style:#}") } else { text.to_string() }
    }

    pub fn bold(self, text: impl Display) -> String {
        self.paint(Style::new().bold(), text)
    }

    pub fn dim(self, text: impl Display) -> String {
        self.paint(Style::new().dimmed(), text)
    }

    /// Paints in the colour of a level.
    pub fn level(self, level: Level, text: impl Display) -> String {
        let color = match level {
            Level::Error => AnsiColor::Red,
            Level::Warning => AnsiColor::Yellow,
            Level::Note => AnsiColor::Cyan,
        };
        self.paint(color.on_default().bold(), text)
    }
}
