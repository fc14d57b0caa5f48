//! Whether a value can be built, or stands for the breach of an invariant that its module keeps.
//!
//! ```haskell
//! module Path (Path (Step)) where
//! newtype Path = Path [Name]
//! pattern Step name rest = Path (name : rest)
//! {-# COMPLETE Step #-}
//! ```
//!
//! `Path []` matches no member, but clients cannot write it and the module never builds it, so the pragma is true.
//! It is false once the module exports `Path`'s constructor, or a function such as `root = Path []`.

use std::ops::ControlFlow;
use std::rc::Rc;

use super::values::Detail;
use super::{Case, Problem, stop_if};
use crate::evaluate::machine::{
    Constructions, Env, Eval, Evaluator, Meaning, NodeId, Nodes, Options, Origin, Stop, Term,
};
use crate::evaluate::shape::Shape;
use crate::resolve::body::BodyResolver;
use crate::resolve::hir::{Binding, BlockKind, Expr, ExprKind, Match, StatementKind};
use crate::resolve::{DefId, ModuleId, Namespace, known};
use crate::syntax::ast::{Decl, DeclKind};
use crate::types::{Ty, Type};
use crate::with_stack;

/// The steps for running one function in search of a value.
const PRODUCER_STEPS: u64 = 3_000;
/// How many functions may stand between a client's arguments and the value.
const MAX_PRODUCER_CHAIN: u32 = 2;
/// How deep inside a function's result the value is looked for, as in `Maybe (a, Path)`.
const MAX_RESULT_DEPTH: u32 = 2;

/// A part of a value that only its constructor's module can build.
struct Hidden<'s, 't> {
    constructor: DefId,
    shape: &'s Shape<'t>,
    ty: Ty<'t>,
}

impl<'t> Evaluator<'_, 't> {
    pub(super) fn can_build(&mut self, problem: Problem<'t>, case: &Case<'t>, home: ModuleId) -> bool {
        let mut hidden = None;
        _ = self.with_case(problem, case, &mut |this, _, parts| {
            hidden = Some(this.hidden_parts(&case.row, parts));
            ControlFlow::Break(())
        });
        hidden.is_some_and(|hidden| hidden.iter().all(|part| self.is_built(part, home, MAX_PRODUCER_CHAIN)))
    }

    /// `nodes` are those of the row's parts, in the order of the text.
    fn hidden_parts<'s>(&self, row: &'s [Shape<'t>], nodes: &[NodeId]) -> Vec<Hidden<'s, 't>> {
        let (mut hidden, mut nodes) = (Vec::new(), nodes.iter());
        let mut pending: Vec<(&Shape<'t>, bool)> = row.iter().rev().map(|shape| (shape, false)).collect();
        while let (Some((shape, mut is_inside)), Some(&node)) = (pending.pop(), nodes.next()) {
            if let Shape::Built(constructor, _) = *shape
                && !is_inside
                && !self.clients_can_write(constructor, shape)
            {
                hidden.push(Hidden { constructor, shape, ty: self.expand(self.heap.ty(node)) });
                is_inside = true;
            }
            pending.extend(shape.parts().iter().rev().map(|part| (part, is_inside)));
        }
        hidden
    }

    /// # A constructor that only its package can write
    ///
    /// Any module of the package may build it, and those cannot be seen from here. A constructor of the package's own
    /// is there to be built. A list or a `Maybe` inside it may well be kept to an invariant.
    fn clients_can_write(&self, constructor: DefId, shape: &Shape<'t>) -> bool {
        let program = self.engine.program;
        let Some(home) = program.source(constructor.module) else { return true };
        let is_own = |part: &Shape<'t>| match part {
            Shape::Built(def, _) => def.module.is_source(),
            other => *other == Shape::Any,
        };
        self.engine.synonym(constructor).is_some()
            || program.exports(constructor.module).contains(constructor)
                && (!home.unit.hides(home.interface.name.as_str()) || shape.parts().iter().all(is_own))
    }

    fn is_built(&mut self, hidden: &Hidden<'_, 't>, home: ModuleId, chain: u32) -> bool {
        let modules = [hidden.constructor.module, home];
        let modules = &modules[..if modules[0] == home { 1 } else { 2 }];
        modules.iter().any(|&module| {
            self.is_constructed_in(module, hidden)
                || self.producers(module, hidden.ty).into_iter().any(|def| self.produces(def, hidden, home, chain))
        })
    }

    fn is_constructed_in(&mut self, module: ModuleId, hidden: &Hidden<'_, 't>) -> bool {
        if self.has_phantom_index(hidden) {
            return false;
        }
        let constructions = self.constructions_in(module);
        if hidden.shape.as_blank().is_some() {
            return constructions.mentioned.contains(&hidden.constructor);
        }
        let mut sites = constructions.returned.iter().filter(|&&(def, _)| def == hidden.constructor);
        sites.any(|&(_, site)| {
            let build = |this: &mut Self| {
                let value = this.suspend(site, &Env::new(module, &[]), this.placeholder())?;
                this.holds_value(value, hidden, 0)
            };
            self.certainly(&build, &mut |_, is_held| is_held)
        })
    }

    /// An expression does not show the index that its signature gives it, as in `none = Path [] :: Path Empty`.
    fn has_phantom_index(&mut self, hidden: &Hidden<'_, 't>) -> bool {
        let (engine, members) = (self.engine, self.constructors_beside(hidden.constructor));
        let Some((_, actual)) = self.head(hidden.ty) else { return false };
        let is_used = |at: usize, member: &DefId| {
            let Some(signature) = engine.pattern_type(*member) else { return true };
            let Type::Con(_, parameters) = *signature.result else { return true };
            let Some(&&Type::Bound(name)) = parameters.get(at) else { return true };
            signature.arguments.iter().chain(signature.provided).any(|ty| engine.mentions(ty, name))
        };
        let mut indices = actual.iter().enumerate().filter(|(_, ty)| self.resolve(ty).rigid_number().is_none());
        indices.any(|(at, _)| !members.iter().any(|member| is_used(at, member)))
    }

    /// The exported functions and builders of a module whose types mention this one. One that is named unsafe leaves
    /// the invariant to its caller.
    fn producers(&mut self, module: ModuleId, ty: Ty<'t>) -> Vec<DefId> {
        let (engine, wanted) = (self.engine, self.head(ty).map(|(def, _)| def));
        let exported = engine.program.exports(module).all().iter().map(|export| export.def);
        let mut producers: Vec<DefId> =
            exported.filter(|def| def.module == module && def.space == Namespace::Value).collect();
        producers.retain(|&def| {
            engine.reset_budget();
            let is_it =
                &mut |part: Ty<'t>| matches!(part, Type::Con(..)) && self.head(part).map(|(def, _)| def) == wanted;
            !def.name.as_str().to_lowercase().contains("unsafe")
                && engine.any_part(engine.value_type(def), is_it)
                && matches!(self.meaning(def), Meaning::Function(_) | Meaning::Synonym(_, Some(_)))
        });
        producers
    }

    /// Whether a function gives the value, for some arguments that can be built in turn.
    fn produces(&mut self, producer: DefId, hidden: &Hidden<'_, 't>, home: ModuleId, chain: u32) -> bool {
        let arity = self.declared_arity(producer);
        let call = |this: &mut Self| {
            let arguments: Nodes =
                (0..arity).map(|_| this.heap.add(Term::Unknown(Origin::Input), this.placeholder())).collect();
            let result = this.call_later(producer, &arguments, this.placeholder())?;
            if !this.holds_value(result, hidden, MAX_RESULT_DEPTH)? {
                return Err(Stop::Impossible);
            }
            let case = this.case(&arguments, Detail::Constructors, &[])?;
            Ok((this.assume_row(&arguments, &case.row)?, case))
        };
        self.certainly(&call, &mut |this, (nodes, case)| {
            let needed = this.hidden_parts(&case.row, &nodes);
            needed.iter().all(|part| chain > 1 && this.is_built(part, home, chain - 1))
        })
    }

    /// Whether some path without a guess has a result that passes a test.
    fn certainly<T>(&mut self, run: &dyn Fn(&mut Self) -> Eval<T>, test: &mut dyn FnMut(&mut Self, T) -> bool) -> bool {
        let mut is_found = false;
        self.within(PRODUCER_STEPS, Options::default(), |this| {
            _ = this.explore(run, &mut |this, result| {
                let is_certain = this.heap.counts.guesses == 0 && this.heap.counts.doubts == 0;
                is_found = result.is_ok_and(|result| is_certain && test(this, result));
                stop_if(is_found)
            });
        });
        is_found
    }

    /// Whether a value is the wanted one, or has it as a part.
    fn holds_value(&mut self, node: NodeId, hidden: &Hidden<'_, 't>, depth: u32) -> Eval<bool> {
        let value = self.force(node)?;
        let Term::Constructed(def, fields) = self.heap.term(value).clone() else { return Ok(false) };
        if def == hidden.constructor {
            self.assume_equal(self.heap.ty(node), hidden.ty)?;
            return self.assume_row(&[value], std::slice::from_ref(hidden.shape)).map(|_| true);
        }
        Ok(depth > 0 && !self.all(fields, |this, field| Ok(!this.holds_value(field, hidden, depth - 1)?))?)
    }

    fn constructions_in(&mut self, module: ModuleId) -> Rc<Constructions<'t>> {
        if let Some(known) = self.constructions.get(&module) {
            return Rc::clone(known);
        }
        let (engine, mut found) = (self.engine, Constructions::default());
        let is_exported =
            |name| engine.program.exports(module).contains(DefId { module, space: Namespace::Value, name });
        for decl in engine.program.source(module).map_or(&[][..], |source| source.parsed.module.decls) {
            let (decls, is_public): (&'t [Decl<'t>], bool) = match decl.kind {
                DeclKind::Class(class) => (class.members, true),
                DeclKind::Instance(_, members) => (members, true),
                DeclKind::Function(function) => {
                    let is_unsafe = function.name.symbol.as_str().to_lowercase().contains("unsafe");
                    (std::slice::from_ref(decl), is_exported(function.name.symbol) && !is_unsafe)
                }
                _ => (std::slice::from_ref(decl), false),
            };
            for body in decls.iter().filter_map(|decl| self.code_of(module, decl)).collect::<Vec<&'t Match<'t>>>() {
                body.for_each_expr(&mut |root| root.walk(&mut |expr| found.mentioned.extend(constructor_of(expr))));
                if is_public {
                    found.note_results(body);
                }
            }
        }
        Rc::clone(self.constructions.entry(module).or_insert(Rc::new(found)))
    }

    fn code_of(&mut self, module: ModuleId, decl: &'t Decl<'t>) -> Option<&'t Match<'t>> {
        if let DeclKind::Synonym(written) = decl.kind {
            let Meaning::Synonym(_, builder) =
                self.meaning(DefId { module, space: Namespace::Value, name: written.name.symbol })
            else {
                return None;
            };
            return builder;
        }
        match BodyResolver::new(self.engine, module).top_level(decl, &[])? {
            Binding::Function { body, .. } | Binding::Pattern { body, .. } => Some(body),
            _ => None,
        }
    }
}

fn constructor_of(expr: &Expr<'_>) -> Option<DefId> {
    match expr.kind {
        ExprKind::Constructor(def) => Some(def),
        ExprKind::Record(record) => Some(record.constructor),
        _ => None,
    }
}

impl<'t> Constructions<'t> {
    fn note_results(&mut self, body: &'t Match<'t>) {
        body.clauses.iter().flat_map(|clause| clause.branches).for_each(|branch| self.note_result(&branch.body));
    }

    /// What is passed to a function, or named by a `let`, may be put right before anyone sees it.
    fn note_result(&mut self, expr: &'t Expr<'t>) {
        let (head, arguments) = expr.spine();
        self.returned.extend(constructor_of(head).map(|def| (def, expr)));
        with_stack(|| match head.kind {
            ExprKind::Constructor(_) => arguments.iter().for_each(|argument| self.note_result(argument)),
            ExprKind::Global(def) if def == known::PURE.def() || def == known::RETURN.def() => {
                arguments.iter().for_each(|argument| self.note_result(argument));
            }
            ExprKind::Case(_, body) | ExprKind::Lambda(body) => self.note_results(body),
            ExprKind::If([_, yes, no]) => [yes, no].into_iter().for_each(|branch| self.note_result(branch)),
            ExprKind::Let(_, inner) | ExprKind::Typed(inner, _) => self.note_result(inner),
            ExprKind::Block(BlockKind::Do, [.., last]) => {
                if let StatementKind::Expr(result) = last.kind {
                    self.note_result(result);
                }
            }
            _ => {}
        });
    }
}
