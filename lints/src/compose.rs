//! Builds a finding part by part.

use pslint_analyzer::facts::Place;
use pslint_analyzer::span::Span;

use crate::finding::{Finding, Fix, Label};
use crate::fix::NoFix;
use crate::rules::Rule;
use crate::wording::count;

/// More labels of one kind would bury the finding.
pub(crate) const MAX_LABELS: usize = 4;

impl Finding {
    pub(crate) fn new(rule: &Rule, span: Span, message: impl Into<String>, label: impl Into<String>) -> Finding {
        Finding {
            rule: rule.name,
            level: rule.level,
            message: message.into().replace(['\n', '\r'], " "),
            primary: Label { span, text: label.into() },
            related: Vec::new(),
            elsewhere: Vec::new(),
            help: Vec::new(),
            fix: None,
            unsafe_fix: None,
        }
    }

    pub(crate) fn with_label(mut self, span: Span, text: impl Into<String>) -> Finding {
        self.related.push(Label { span, text: text.into() });
        self
    }

    /// Labels the first few spans alike, and counts the rest on the last label.
    pub(crate) fn with_labels(mut self, spans: &[Span], text: &str) -> Finding {
        self.related.extend(spans.iter().take(MAX_LABELS).map(|&span| Label { span, text: text.to_owned() }));
        if let Some(last) = self.related.last_mut().filter(|_| spans.len() > MAX_LABELS) {
            last.text = format!("{text} (and {})", count(spans.len() - MAX_LABELS, "other"));
        }
        self
    }

    /// `what` is a noun phrase for the thing at that place.
    pub(crate) fn with_place(mut self, place: &Place, what: &str) -> Finding {
        match place {
            Place::Here(span) => self.related.push(Label { span: *span, text: what.to_owned() }),
            Place::Remote(remote) => self.elsewhere.push((remote.clone(), what.to_owned())),
            Place::Library(origin) => self.help.push(format!("{what} comes from {origin}")),
        }
        self
    }

    pub(crate) fn with_places(self, places: &[Place], what: &str) -> Finding {
        places.iter().take(MAX_LABELS).fold(self, |finding, place| finding.with_place(place, what))
    }

    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Finding {
        self.help.push(help.into());
        self
    }

    /// Attaches the fix, or says why there is none.
    pub(crate) fn with_fix(self, fix: Result<Fix, NoFix>) -> Finding {
        match fix {
            Ok(fix) => Finding { fix: Some(fix), ..self },
            Err(reason) => self.without_fix(&reason),
        }
    }

    pub(crate) fn with_unsafe_fix(self, fix: Result<Fix, NoFix>) -> Finding {
        match fix {
            Ok(fix) => Finding { unsafe_fix: Some(fix), ..self },
            Err(reason) => self.without_fix(&reason),
        }
    }

    fn without_fix(self, reason: &NoFix) -> Finding {
        self.with_help(format!("there is no automatic fix, because {reason}"))
    }
}
