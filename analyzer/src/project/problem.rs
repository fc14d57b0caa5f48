//! What is wrong with a package or project file.

/// A part of a project file that could not be understood.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub line: Option<u32>,
    pub message: String,
    /// What was lost cannot change which files are built, or with which extensions.
    pub is_minor: bool,
}

impl Problem {
    pub fn new(line: Option<u32>, message: impl Into<String>) -> Problem {
        Problem { line, message: message.into(), is_minor: false }
    }

    pub fn minor(self) -> Problem {
        Problem { is_minor: true, ..self }
    }

    /// Says that `text` is not a valid `what`, quoting only its start.
    pub fn unreadable(line: Option<u32>, what: &str, text: &str) -> Problem {
        let start: String = text.trim().lines().next().unwrap_or_default().chars().take(60).collect();
        Problem::new(line, format!("cannot understand the {what} `{start}`"))
    }
}
