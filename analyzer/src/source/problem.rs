//! What GHC rejects before it parses.

use std::borrow::Cow;

use crate::span::Span;

/// Past this many problems in one file, more would tell the user nothing.
pub const MAX_PROBLEMS: usize = 20;

/// Something that GHC rejects before it parses, and where it is in the file.
pub type Problem = (Span, Cow<'static, str>);

pub(super) fn add_problem(problems: &mut Vec<Problem>, span: Span, message: impl Into<Cow<'static, str>>) {
    let problem = (span, message.into());
    if problems.len() < MAX_PROBLEMS && !problems.contains(&problem) {
        problems.push(problem);
    }
}
