//! What may be different about a declaration in the user's own build.
//!
//! The doubt is kept on the alternative or the set, where the solver meets it at every use.

use super::Catalogue;
use crate::facts::Cause;
use crate::resolve::{DefId, ModuleId};
use crate::span::Span;
use crate::syntax::ast::{Constructor, Data, DataHead, Decl};

impl<'t> Catalogue<'_, 't> {
    /// Why a constructor may be absent, or declared differently.
    ///
    /// ```haskell
    /// data Backend = Text
    /// #ifdef HAVE_GRAPHICS    -- which a missing header may define
    ///   | Graphics
    /// #endif
    /// ```
    pub(super) fn doubt_of_constructor(
        &self,
        module: ModuleId,
        data: &Data<'t>,
        constructor: &Constructor<'t>,
    ) -> Option<&'static Cause> {
        let text = self.engine.program.source(module)?.text;
        // A whole declaration in one branch is certain wherever it is used, unless another branch declares it too.
        let is_in_doubt = text.rests_on_guess(constructor.span)
            && (text.crosses_conditional(head_of(data).to(constructor.span))
                || !text.rests_on_guess(head_of(data))
                || self.may_be_redeclared(module, data));
        is_in_doubt.then_some(&Cause::Preprocessor)
    }

    /// Why a data type may have more constructors than are at hand.
    pub(super) fn doubt_of_data(&self, module: ModuleId, data: &Data<'t>) -> Option<&'static Cause> {
        let text = self.engine.program.source(module)?.text;
        let whole = data.constructors.iter().fold(head_of(data), |span, constructor| span.to(constructor.span));
        let is_gadt = data.constructors.iter().all(|constructor| constructor.result.is_some());
        let may_be_constructor = |line: &str| {
            let code = line.split("--").next().unwrap_or(line).trim();
            code.starts_with(['|', '='])
                || code.ends_with('|')
                || code.starts_with('#') && code.contains("include")
                || is_gadt && line.starts_with(char::is_whitespace) && code.starts_with(char::is_uppercase)
        };
        let is_in_doubt = text.is_guessed(whole)
            && (text.left_out_on_a_guess(Some(whole)).flat_map(str::lines).any(may_be_constructor)
                || self.may_be_redeclared(module, data));
        is_in_doubt.then_some(&Cause::Preprocessor)
    }

    fn may_be_redeclared(&self, module: ModuleId, data: &Data<'t>) -> bool {
        let Some(source) = self.engine.program.source(module) else { return false };
        let head = self.engine.text(module, head_of(data));
        let name = head.split_whitespace().next().unwrap_or(head);
        let declares_it = |line: &str| {
            matches!(line.split_whitespace().next(), Some("data" | "newtype" | "type")) && has_word(line, name)
        };
        source.text.left_out_on_a_guess(None).flat_map(str::lines).any(declares_it)
    }

    /// Why a pragma may be absent, or list other members.
    pub(super) fn doubt_of_pragma(&self, module: ModuleId, pragma: &Decl<'t>) -> Option<&'static Cause> {
        self.engine.program.source(module)?.text.rests_on_guess(pragma.span).then_some(&Cause::Preprocessor)
    }

    /// Why a constructor or synonym may belong to a set that is not at hand. A pragma has to stand in the module of
    /// one of its members, and only this one's is searched.
    ///
    /// ```haskell
    /// declareComplete ['Yes, 'No]
    /// ```
    pub(super) fn doubt_of_membership(&self, member: DefId, is_synonym: bool) -> Option<&'static Cause> {
        let source = self.engine.program.source(member.module)?;
        if source.interface.definitions.unknown_splices.is_empty() && !source.text.uses_cpp {
            return None;
        }
        let name = member.name.as_str();
        let says_complete = |text: &str| text.to_ascii_lowercase().contains("complete");
        if source.text.left_out_on_a_guess(None).any(|text| has_word(text, name) && says_complete(text)) {
            return Some(&Cause::Preprocessor);
        }
        // A splice that is given some type's name, as in `deriveThings ''T`, has no way to find a synonym.
        let may_declare_it = |splice: &&Decl<'t>| {
            let text = self.engine.text(member.module, splice.span);
            match is_synonym {
                true => has_word(text, name) || says_complete(text) || !text.contains("''"),
                false => has_word(text, name) && says_complete(text),
            }
        };
        source.interface.definitions.unknown_splices.iter().any(may_declare_it).then_some(&Cause::Splice)
    }
}

fn head_of(data: &Data<'_>) -> Span {
    match data.head {
        DataHead::Declaration(head) => head.name.span,
        DataHead::Instance(applied) => applied.span,
    }
}

fn has_word(text: &str, word: &str) -> bool {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    text.match_indices(word)
        .any(|(at, _)| !text[..at].ends_with(is_letter) && !text[at + word.len()..].starts_with(is_letter))
}
