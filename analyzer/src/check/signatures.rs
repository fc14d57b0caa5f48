//! Pattern signatures as written, and synonyms in types.

use rustc_hash::FxHashSet;

use super::{Checker, with_members};
use crate::facts::{Reason, SignatureError, UseError};
use crate::resolve::Namespace;
use crate::resolve::definitions::Definition;
use crate::span::Span;
use crate::symbol::Symbol;
use crate::syntax::ast::{self, Decl, DeclKind, TypeKind};
use crate::syntax::extensions::Extension;
use crate::types::convert::{find_written, free_variables, parameters, without_parens};
use crate::types::kinds::KindMismatch;
use crate::types::print::Printer;
use crate::types::signatures::WrittenSignature;
use crate::with_stack;

type Fault = Option<(Span, SignatureError)>;

impl<'t> Checker<'_, 't> {
    pub(super) fn check_signature_declarations(&mut self) {
        let definitions = &self.module.interface.definitions;
        let mut seen: FxHashSet<Symbol> = FxHashSet::default();
        for decl in self.module.parsed.module.decls.iter().filter(|_| !definitions.synonym_signatures.is_empty()) {
            let DeclKind::SynonymSignature(names, _) = decl.kind else { continue };
            for name in names {
                let is_defined =
                    matches!(definitions.get(Namespace::Value, name.symbol), Some(Definition::Synonym(..)));
                let error = match definitions.synonym_signatures.get(&name.symbol) {
                    Some((first, _)) if !seen.insert(name.symbol) => {
                        SignatureError::Duplicate(self.engine.span(first.span))
                    }
                    _ if !is_defined && !self.module.is_partial() && !self.module.is_boot => {
                        SignatureError::NoDefinition
                    }
                    _ => continue,
                };
                self.reject(name.span, name.symbol, Reason::Signature(error));
            }
        }
    }

    /// What is wrong with a signature, whatever it is a signature of.
    pub(super) fn signature_fault(&self, written: WrittenSignature<'t>, arity: usize) -> Fault {
        let wildcard = |part: &'t ast::Type<'t>| {
            matches!(part.kind, TypeKind::Wildcard).then_some((part.span, SignatureError::Wildcard))
        };
        // `_` as a kind argument is no partial signature.
        let has_kind_arguments =
            find_written(written.whole, &mut |part| matches!(part.kind, TypeKind::KindArgument(_)).then_some(()))
                .is_some();
        let unbound = || {
            let name = *free_variables([written.whole]).first().filter(|_| written.universals.is_some())?;
            let is_it = &mut |part: &ast::Type<'_>| {
                matches!(part.kind, TypeKind::Variable(other) if other == name).then_some(part.span)
            };
            Some((find_written(written.whole, is_it)?, SignatureError::UnboundVariable(name.to_string())))
        };
        let linear = || {
            let mut rest = written.body;
            for _ in 0..arity {
                rest = match without_parens(rest).kind {
                    TypeKind::LinearFunction(..) => return Some((rest.span, SignatureError::LinearArrow)),
                    TypeKind::Function(_, result) => result,
                    _ => break,
                };
            }
            None
        };
        find_written(written.whole, &mut { wildcard })
            .filter(|_| !has_kind_arguments)
            .or_else(unbound)
            .or_else(linear)
            .or_else(|| self.argument_count_fault(written.body, true))
            .or_else(|| self.kind_fault(written.whole))
    }

    fn kind_fault(&self, written: &'t ast::Type<'t>) -> Fault {
        let engine = self.engine;
        let is_certain = !self.module.text.is_guessed(written.span);
        let KindMismatch { ty, expected, actual } =
            engine.kind_mismatch(engine.here.id, written).filter(|_| is_certain)?;
        let mut printer = Printer::new(engine, &[ty, expected, actual]);
        let [ty, expected, actual] = [ty, expected, actual].map(|part| printer.ty(part));
        Some((written.span, SignatureError::Kind { ty, expected, actual }))
    }

    /// A signature put together again from the source text of its parts, on one line.
    pub(super) fn signature_text(&self, signature: WrittenSignature<'t>) -> String {
        let text = |ty: &ast::Type<'t>| self.text(ty.span).split_whitespace().collect::<Vec<&str>>().join(" ");
        let binder = |binder: &ast::Binder<'t>| match (binder.kind.map(text), binder.invisible) {
            (None, false) => format!(" {}", binder.name.symbol),
            (None, true) => format!(" {{{}}}", binder.name.symbol),
            (Some(kind), false) => format!(" ({} :: {kind})", binder.name.symbol),
            (Some(kind), true) => format!(" {{{} :: {kind}}}", binder.name.symbol),
        };
        let forall =
            |binders: &[ast::Binder<'t>]| format!("forall{}. ", binders.iter().map(binder).collect::<String>());
        let context = |constraints: &[ast::Type<'t>]| match constraints {
            [only @ ast::Type { kind: TypeKind::Apply(_), .. }] => format!("{} => ", text(only)),
            _ => format!("({}) => ", constraints.iter().map(text).collect::<Vec<String>>().join(", ")),
        };
        let parts = [
            signature.universals.map(forall),
            Some(context(signature.required)),
            (!signature.existentials.is_empty()).then(|| forall(signature.existentials)),
            (!signature.provided.is_empty()).then(|| context(signature.provided)),
            Some(text(signature.body)),
        ];
        parts.into_iter().flatten().collect()
    }

    /// `has_values` where the type must be one that values have, so that a data type needs all its arguments.
    fn argument_count_fault(&self, ty: &'t ast::Type<'t>, has_values: bool) -> Fault {
        let inner =
            |part: &'t ast::Type<'t>, has_values: bool| with_stack(|| self.argument_count_fault(part, has_values));
        let (mut head, mut arguments) = (without_parens(ty), Vec::new());
        while let TypeKind::Apply([function, given @ ..]) = head.kind {
            arguments.splice(0..0, given.iter().filter(|argument| !matches!(argument.kind, TypeKind::KindArgument(_))));
            head = without_parens(function);
        }
        let def = match head.kind {
            TypeKind::Function(from, to) => return inner(from, true).or_else(|| inner(to, true)),
            TypeKind::Forall(_, body) | TypeKind::Qualified(_, body) => return inner(body, has_values),
            TypeKind::List(item) => return inner(item, has_values),
            TypeKind::Tuple(_, items) => return items.iter().find_map(|item| inner(item, has_values)),
            TypeKind::Constructor(qualifier, name) => {
                self.engine.resolve(self.engine.here.id, qualifier, Namespace::Type, name)
            }
            _ => return None,
        };
        let given = arguments.len();
        let (expected, is_wrong) = match self.engine.definition(def)? {
            &(Definition::Alias(head, _) | Definition::Family(ast::Family { head, is_data: false, .. })) => {
                let expected = parameters(head).len();
                (expected, given < expected)
            }
            _ => self
                .engine
                .data_arity(def)
                .map(|arity| arity - self.engine.kind_arity(def))
                .map(|expected| (expected, given > expected || has_values && given < expected))?,
        };
        if is_wrong {
            return Some((ty.span, SignatureError::TypeArguments { name: def.name.to_string(), expected, given }));
        }
        // An alias may take another that is not yet saturated.
        let is_liberal = self.module.interface.extensions.has(Extension::LiberalTypeSynonyms);
        arguments.into_iter().filter(|_| !is_liberal).find_map(|argument| inner(argument, false))
    }

    pub(super) fn check_promotions(&mut self) {
        let (engine, interface) = (self.engine, &self.module.interface);
        if interface.definitions.synonyms.is_empty() && !interface.extensions.has(Extension::DataKinds) {
            return;
        }
        let promoted = &mut |part: &'t ast::Type<'t>| {
            let def = match part.kind {
                TypeKind::Constructor(_, name) | TypeKind::Promoted(_, name)
                    if !engine.program.may_be_synonym(name) =>
                {
                    return None;
                }
                TypeKind::Constructor(qualifier, name) => engine.type_name(engine.here.id, qualifier, name),
                TypeKind::Promoted(qualifier, name) => {
                    engine.resolve(engine.here.id, qualifier, Namespace::Value, name)
                }
                _ => return None,
            };
            (def.space == Namespace::Value && engine.synonym(def).is_some()).then_some((part.span, def))
        };
        for decl in with_members(self.module.parsed.module.decls) {
            if let Some((span, def)) = written_types(decl).into_iter().find_map(|ty| find_written(ty, promoted)) {
                self.reject(span, def.name, Reason::Use(UseError::Promoted));
            }
        }
    }
}

fn written_types<'a>(decl: &'a Decl<'a>) -> Vec<&'a ast::Type<'a>> {
    let sides = |equation: &'a ast::Equation<'a>| [&equation.left, &equation.right];
    match decl.kind {
        DeclKind::Signature(_, ty)
        | DeclKind::SynonymSignature(_, ty)
        | DeclKind::KindSignature(_, ty)
        | DeclKind::Alias(_, ty)
        | DeclKind::Instance(ty, _) => vec![ty],
        DeclKind::FamilyEquation(equation) => sides(equation).to_vec(),
        DeclKind::Family(family) => family.equations.unwrap_or_default().iter().flat_map(sides).collect(),
        DeclKind::Data(data) => {
            let parts = |constructor: &'a ast::Constructor<'a>| {
                constructor.fields.iter().map(|field| &field.ty).chain(constructor.result)
            };
            data.constructors.iter().flat_map(parts).collect()
        }
        _ => Vec::new(),
    }
}
