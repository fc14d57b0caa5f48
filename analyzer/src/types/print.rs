//! Writes types as Haskell, with the names that the module being checked has in scope.

use super::convert::{HETEROGENEOUS_EQUAL, IMPLICIT_PARAMETER};
use super::engine::Engine;
use super::givens::Givens;
use super::{Meta, PatternType, Ty, Type, TypeLiteral};
use crate::facts::Obstacle;
use crate::resolve::{Bracket, DefId, Namespace, is_operator, known, prefix_form};
use crate::symbol::Symbol;
use crate::syntax::extensions::Extension;
use crate::with_stack;

/// Larger types are cut short with `…`.
const MAX_PRINTED_PARTS: usize = 2000;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Position {
    Top,
    /// Left of an arrow.
    Domain,
    Operand,
    Argument,
}

#[derive(Clone, Copy, PartialEq)]
enum Variable {
    Named(Symbol),
    Numbered(u32),
}

pub struct Printer<'e, 't> {
    engine: &'e Engine<'t>,
    names: Vec<(Variable, String)>,
    parts_left: usize,
    /// Kind arguments are written, as `@k`.
    pub shows_kinds: bool,
    /// Why the text printed so far could not stand in the module.
    pub obstacle: Option<Obstacle>,
    pub met_unknown: bool,
}

impl<'e, 't> Printer<'e, 't> {
    /// Variables in `types` keep their written names; others get names that differ from them.
    pub fn new(engine: &'e Engine<'t>, types: &[Ty<'t>]) -> Printer<'e, 't> {
        let mut printer = Printer {
            engine,
            names: Vec::new(),
            parts_left: MAX_PRINTED_PARTS,
            shows_kinds: false,
            obstacle: None,
            met_unknown: false,
        };
        for &ty in types {
            engine.for_each_part(ty, |part| match *part {
                Type::Bound(name) if !name.as_str().contains(' ') => {
                    drop(printer.variable(Variable::Named(name), Some(name)))
                }
                Type::Rigid(name, number) if !name.as_str().contains(' ') => {
                    printer.variable(Variable::Numbered(number), Some(name));
                }
                _ => {}
            });
        }
        printer
    }

    pub fn ty(&mut self, ty: Ty<'t>) -> String {
        self.print(ty, Position::Top)
    }

    pub fn pattern_type(&mut self, pattern: &PatternType<'t>) -> String {
        let body = self.engine.function(pattern.arguments, pattern.result);
        // Naming the body first gives `a` to its first variable.
        let body = self.ty(body);
        match (pattern.required, pattern.provided) {
            ([], []) => body,
            (required, []) => format!("{} => {body}", self.context(required)),
            (required, provided) => format!("{} => {} => {body}", self.context(required), self.context(provided)),
        }
    }

    fn context(&mut self, constraints: &[Ty<'t>]) -> String {
        for &constraint in constraints {
            match *constraint.solved() {
                Type::Con(DefId::EQUAL | HETEROGENEOUS_EQUAL, _) => self.need_equalities(),
                Type::Con(def, arguments)
                    if self
                        .engine
                        .written_arguments(def, arguments)
                        .iter()
                        .any(|ty| matches!(ty.solved(), Type::Con(..) | Type::Literal(_))) =>
                {
                    self.need(Extension::FlexibleContexts, "FlexibleContexts");
                }
                _ => {}
            }
        }
        match constraints {
            &[constraint] if !matches!(constraint.solved(), Type::Con(DefId::EQUAL | HETEROGENEOUS_EQUAL, _)) => {
                self.print(constraint, Position::Domain)
            }
            _ => format!("({})", self.joined(constraints, ", ")),
        }
    }

    fn need_equalities(&mut self) {
        let version = self.engine.here.module.unit.ghc_version;
        if (version.major, version.minor) >= (9, 4) {
            self.need(Extension::TypeOperators, "TypeOperators");
        } else if !self.engine.has(self.engine.here.id, Extension::TypeFamilies) {
            self.need(Extension::GADTs, "GADTs");
        }
    }

    fn need(&mut self, extension: Extension, name: &'static str) {
        if !self.engine.has(self.engine.here.id, extension) {
            self.obstruct(Obstacle::NeedsExtension(name));
        }
    }

    fn obstruct(&mut self, obstacle: Obstacle) {
        self.met_unknown |= obstacle == Obstacle::UnknownType;
        self.obstacle.get_or_insert(obstacle);
    }

    fn variable(&mut self, variable: Variable, written: Option<Symbol>) -> String {
        if let Some((_, name)) = self.names.iter().find(|(other, _)| *other == variable) {
            return name.clone();
        }
        let written = written.map(Symbol::as_str).filter(|name| !name.contains(' '));
        let candidate = |attempt: usize| match (written, attempt) {
            (Some(name), 0) => name.to_owned(),
            (Some(name), _) => format!("{name}{attempt}"),
            (None, 0..26) => char::from(b'a' + attempt as u8).to_string(),
            (None, _) => format!("t{}", attempt - 25),
        };
        let is_free = |name: &String| self.names.iter().all(|(_, taken)| taken != name);
        let name = (0..).map(candidate).find(is_free).unwrap_or_default();
        self.names.push((variable, name.clone()));
        name
    }

    fn joined(&mut self, types: &[Ty<'t>], separator: &str) -> String {
        types.iter().map(|&ty| self.ty(ty)).collect::<Vec<String>>().join(separator)
    }

    fn print(&mut self, ty: Ty<'t>, position: Position) -> String {
        if self.parts_left == 0 {
            self.obstruct(Obstacle::UnknownType);
            return "…".to_owned();
        }
        self.parts_left -= 1;
        let ty = self.engine.meaning_of_breaker(ty.solved(), &Givens::NONE).unwrap_or(ty);
        let (text, limit) = with_stack(|| self.bare(ty.solved()));
        if position > limit { format!("({text})") } else { text }
    }

    /// Also returns the tightest position in which the text needs no parentheses.
    fn bare(&mut self, ty: Ty<'t>) -> (String, Position) {
        let atom = match *ty {
            Type::Con(IMPLICIT_PARAMETER, &[Type::Literal(TypeLiteral::Text(name)), ty]) if !name.is_empty() => {
                return (format!("{name} :: {}", self.ty(ty)), Position::Top);
            }
            Type::Unknown | Type::Con(IMPLICIT_PARAMETER, _) => {
                self.obstruct(Obstacle::UnknownType);
                "_".to_owned()
            }
            Type::Bound(name) => self.variable(Variable::Named(name), Some(name)),
            Type::Rigid(name, number) => self.variable(Variable::Numbered(number), Some(name)),
            Type::Generic(number) | Type::Meta(&Meta { number, .. }) => self.variable(Variable::Numbered(number), None),
            Type::Literal(literal) => {
                self.need(Extension::DataKinds, "DataKinds");
                match literal {
                    TypeLiteral::Number(number) => number.to_string(),
                    TypeLiteral::Text(text) => quoted(text.chars().map(u32::from), '"'),
                    TypeLiteral::Char(code) => quoted([code].into_iter(), '\''),
                }
            }
            Type::Con(def, arguments) | Type::Stuck(def, arguments) => return self.applied(ty, def, arguments),
            Type::App(function, argument) => {
                if let head @ Type::Con(..) = function.solved() {
                    return self.bare(self.engine.apply(head, &[argument]));
                }
                let text =
                    format!("{} {}", self.print(function, Position::Operand), self.print(argument, Position::Argument));
                return (text, Position::Operand);
            }
            Type::Forall(forall) => {
                self.need(Extension::RankNTypes, "RankNTypes");
                let engine = self.engine;
                let written = forall.binders.iter().filter(|binder| !engine.is_kind_name(binder.name));
                let names: Vec<String> =
                    written.map(|binder| self.variable(Variable::Named(binder.name), Some(binder.name))).collect();
                let binders = if names.is_empty() { String::new() } else { format!("forall {}. ", names.join(" ")) };
                let context =
                    if forall.context.is_empty() { String::new() } else { self.context(forall.context) + " => " };
                return (format!("{binders}{context}{}", self.ty(forall.body)), Position::Top);
            }
        };
        (atom, Position::Argument)
    }

    fn applied(&mut self, whole: Ty<'t>, def: DefId, arguments: &[Ty<'t>]) -> (String, Position) {
        let written = self.engine.written_arguments(def, arguments);
        let kinds = if self.shows_kinds { &arguments[..arguments.len() - written.len()] } else { &[] };
        let kinds: String = kinds.iter().map(|&kind| format!(" @{}", self.print(kind, Position::Argument))).collect();
        let arguments = written;
        let tick = if def.space == Namespace::Value { "'" } else { "" };
        if def.space == Namespace::Value {
            self.need(Extension::DataKinds, "DataKinds");
        }
        if matches!(def.bracket(), Some(Bracket::Tuple { boxed: false, .. } | Bracket::Sum { .. })) {
            self.need(Extension::UnboxedTuples, "UnboxedTuples");
        }
        let bracketed = match (def, def.bracket(), arguments) {
            (DefId::ARROW, _, &[from, to]) => {
                return (format!("{} -> {}", self.print(from, Position::Domain), self.ty(to)), Position::Top);
            }
            (DefId::LIST, _, &[item]) => Some(format!("[{}]", self.ty(item))),
            (_, Some(Bracket::Tuple { boxed: true, arity }), _) if arity == arguments.len() => {
                let space = if tick.is_empty() || arity == 0 { "" } else { " " };
                Some(format!("{tick}({space}{})", self.joined(arguments, ", ")))
            }
            (_, Some(Bracket::Tuple { arity, .. }), _) if arity == arguments.len() => {
                Some(format!("(# {} #)", self.joined(arguments, ", ")))
            }
            (_, Some(Bracket::Sum { arity, .. }), _) if arity == arguments.len() => {
                Some(format!("(# {} #)", self.joined(arguments, " | ")))
            }
            _ => None,
        };
        if let Some(text) = bracketed {
            return (text, Position::Argument);
        }
        let name = match self.engine.spell(def) {
            Some(name) => name,
            None => {
                // An alias that is out of scope may stand for something that is in scope. `Type` hides nothing useful.
                let expansion = self.engine.without_aliases(whole);
                let is_basic_kind = self.engine.is_any(def, &[&known::TYPE, &known::CONSTRAINT]);
                if !is_basic_kind && !std::ptr::eq(expansion, whole) {
                    return self.bare(expansion);
                }
                self.obstruct(Obstacle::NotInScope(def.name.to_string()));
                def.name.to_string()
            }
        };
        if def == HETEROGENEOUS_EQUAL {
            self.obstruct(Obstacle::NotInScope(name.clone()));
        } else if is_operator(&name) && def != DefId::EQUAL && def != DefId::ARROW {
            self.need(Extension::TypeOperators, "TypeOperators");
        } else if name.ends_with('#') {
            self.need(Extension::MagicHash, "MagicHash");
        }
        match arguments {
            [] if kinds.is_empty() => (format!("{tick}{}", prefix_form(&name)), Position::Argument),
            &[left, right] if is_operator(&name) && kinds.is_empty() => {
                let (left, right) = (self.print(left, Position::Operand), self.print(right, Position::Operand));
                (format!("{left} {tick}{name} {right}"), Position::Domain)
            }
            _ => {
                let arguments: String =
                    arguments.iter().map(|&ty| format!(" {}", self.print(ty, Position::Argument))).collect();
                (format!("{tick}{}{kinds}{arguments}", prefix_form(&name)), Position::Operand)
            }
        }
    }
}

/// A character or string literal.
pub fn quoted(codes: impl Iterator<Item = u32>, quote: char) -> String {
    let mut text = String::from(quote);
    let mut after_number = false;
    for code in codes {
        let numbered = std::mem::take(&mut after_number);
        match char::from_u32(code) {
            Some('\n') => text.push_str("\\n"),
            Some('\t') => text.push_str("\\t"),
            Some(c) if c == quote || c == '\\' => text.extend(['\\', c]),
            Some(c) if numbered && c.is_ascii_digit() => text.extend(['\\', '&', c]),
            Some(c) if c == ' ' || c.is_ascii_graphic() || c.is_alphanumeric() => text.push(c),
            _ => {
                text.push_str(&format!("\\{code}"));
                after_number = true;
            }
        }
    }
    text.push(quote);
    text
}
