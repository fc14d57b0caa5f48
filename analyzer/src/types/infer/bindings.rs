//! Bindings, generalisation and matches.

use smallvec::SmallVec;

use super::{Env, Inference, Site, Wanted};
use crate::facts::MatchKind;
use crate::resolve::DefId;
use crate::resolve::hir::{Binding, Clause, Local, Match, Pattern, Statement, StatementKind, address};
use crate::resolve::known;
use crate::syntax::extensions::Extension;
use crate::types::{Meta, Ty, Type};

#[derive(Clone, Copy)]
pub(super) enum LocalType<'t> {
    /// Bound by a pattern, or a binding that is being inferred.
    Plain(Ty<'t>),
    /// `closed` if it depends on no outer pattern, so that `MonoLocalBinds` lets its users be generalised.
    Signed { ty: Ty<'t>, closed: bool },
    /// May hold `Generic` variables.
    Inferred { ty: Ty<'t>, closed: bool },
    /// To be inferred when first used, in the scope of its group.
    Pending(&'t Binding<'t>, Env<'t>),
}

impl<'t> Inference<'_, 't> {
    pub(super) fn local_type(&mut self, local: Local) -> Ty<'t> {
        if let Some(&LocalType::Pending(binding, env)) = self.locals.get(&local.number) {
            let argument = self.argument.take();
            // The binding that uses this one is still being inferred, so its variables must not be generalised here.
            self.scoped(|this| {
                this.env = Env { level: this.env.level, ..env };
                this.binding(binding, env.level);
            });
            self.argument = argument;
        }
        let (ty, closed) = match self.locals.get(&local.number) {
            Some(&LocalType::Plain(ty)) => (ty, false),
            Some(&LocalType::Signed { ty, closed }) => (ty, closed),
            Some(&LocalType::Inferred { ty, closed }) => (self.instantiate_generics(ty), closed),
            Some(LocalType::Pending(..)) | None => (self.engine.unknown, false),
        };
        if !closed {
            self.oldest_open_local = self.oldest_open_local.min(local.number);
        }
        ty
    }

    fn instantiate_generics(&mut self, ty: Ty<'t>) -> Ty<'t> {
        let engine = self.engine;
        if !engine.any_part(ty, &mut |part| matches!(part, Type::Generic(_))) {
            return ty;
        }
        let mut fresh: Vec<(u32, Ty<'t>)> = Vec::new();
        engine.rewrite(ty, &mut |part| {
            let Type::Generic(number) = *part else { return None };
            let known = fresh.iter().position(|&(other, _)| other == number).unwrap_or_else(|| {
                fresh.push((number, self.fresh_of_kind(engine.unknown)));
                fresh.len() - 1
            });
            Some(fresh[known].1)
        })
    }

    pub(super) fn bindings(&mut self, bindings: &'t [Binding<'t>]) {
        for binding in bindings {
            let pending = LocalType::Pending(binding, self.env);
            match *binding {
                Binding::Function { local, signature: None, .. } => drop(self.locals.insert(local.number, pending)),
                Binding::Function { local, signature: Some(written), .. } | Binding::Signature(local, written) => {
                    let ty = self.inner_signature(written);
                    let closed = !self.engine.any_part(ty, &mut |part| matches!(part, Type::Rigid(..) | Type::Meta(_)));
                    self.locals.insert(local.number, LocalType::Signed { ty, closed });
                }
                Binding::Pattern { pattern, .. } => pattern.walk(&mut |inner| {
                    inner.binder().map(|local| self.locals.entry(local.number).or_insert(pending));
                }),
                Binding::Implicit(_) => {}
            }
        }
        for binding in bindings {
            self.binding(binding, self.env.level);
        }
    }

    fn binding(&mut self, binding: &'t Binding<'t>, group_level: u32) {
        self.env.type_arguments = &[];
        match *binding {
            Binding::Function { local, body, .. } => match self.locals.get(&local.number) {
                Some(&LocalType::Signed { ty, .. }) => {
                    let is_polymorphic = matches!(self.normal(ty), Type::Forall(_));
                    self.typing.bindings.insert(address(body), (ty, is_polymorphic));
                    self.check_function(body, ty);
                }
                Some(LocalType::Pending(..)) => self.infer_local(local, body, group_level),
                _ => {}
            },
            Binding::Pattern { pattern, body, .. } if !self.typing.bindings.contains_key(&address(body)) => {
                self.pattern_binding(pattern, body, group_level);
            }
            Binding::Implicit(value) => self.check(value, self.engine.unknown),
            _ => {}
        }
    }

    fn pattern_binding(&mut self, pattern: &'t Pattern<'t>, body: &'t Match<'t>, group_level: u32) {
        let level = std::mem::replace(&mut self.env.level, group_level);
        let ty = self.fresh();
        self.typing.bindings.insert(address(body), (ty, false));
        self.scoped(|this| {
            let equalities = this.env.givens.equalities;
            this.pattern(pattern, ty);
            // In `let Tagged x = e`, the type of `x` may hang on an equality that holds only inside the pattern.
            if this.env.givens.equalities > equalities {
                pattern.walk(&mut |part| {
                    if let Some(known @ LocalType::Plain(_)) =
                        part.binder().and_then(|local| this.locals.get_mut(&local.number))
                    {
                        *known = LocalType::Plain(this.engine.unknown);
                    }
                });
            }
        });
        self.env.level = level;
        self.scoped(|this| this.check_match(body, &[], &[], ty));
    }

    pub(super) fn bind(&mut self, local: Local, ty: Ty<'t>, site: Site) {
        if matches!(self.engine.without_aliases(ty), Type::Forall(_)) {
            self.typing.polymorphic.push(local);
        }
        match self.locals.get(&local.number) {
            Some(&LocalType::Signed { ty: declared, .. }) => self.unify(declared, ty, site),
            _ => drop(self.locals.insert(local.number, LocalType::Plain(ty))),
        }
    }

    fn infer_local(&mut self, local: Local, body: &'t Match<'t>, group_level: u32) {
        let (start, outer_use) = (self.wanted.len(), std::mem::replace(&mut self.oldest_open_local, u32::MAX));
        let outer_type_use = std::mem::replace(&mut self.oldest_type_variable, usize::MAX);
        let level = self.env.level;
        let ty = self.scoped(|this| {
            this.env.level += 1;
            let ty = this.fresh();
            this.locals.insert(local.number, LocalType::Inferred { ty, closed: true });
            this.check_function(body, ty);
            ty
        });
        let closed =
            self.oldest_open_local > local.number && self.oldest_type_variable >= self.env.type_variables.len();
        self.oldest_type_variable = self.oldest_type_variable.min(outer_type_use);
        self.oldest_open_local = self.oldest_open_local.min(outer_use);
        let scheme = match closed || !self.has(Extension::MonoLocalBinds) {
            true => self.generalise(ty, start, level, body.arity == 0),
            false => ty,
        };
        // What stays monomorphic belongs to the group, not to whichever sibling happened to ask first.
        for meta in self.metas_in([scheme]).into_iter().filter(|meta| meta.level.get() > level) {
            meta.level.set(group_level);
        }
        let is_polymorphic = self.engine.any_part(scheme, &mut |part| matches!(part, Type::Generic(_)));
        self.typing.bindings.insert(address(body), (ty, is_polymorphic));
        self.locals.insert(local.number, LocalType::Inferred { ty: scheme, closed });
    }

    pub(super) fn infer_top_level(&mut self, def: DefId, body: &'t Match<'t>) -> Ty<'t> {
        let ty = self.scoped(|this| {
            this.env.level += 1;
            let ty = this.fresh();
            this.recursion = Some((def, ty));
            this.check_function(body, ty);
            ty
        });
        let scheme = self.generalise(ty, 0, 0, body.arity == 0);
        self.make_unknown(scheme);
        scheme
    }

    /// Quantifies over the variables of `ty` from above `level`, with the constraints on them from `start` on.
    fn generalise(&mut self, ty: Ty<'t>, start: usize, level: u32, is_variable: bool) -> Ty<'t> {
        let is_inner = |meta: &&Meta<'t>| meta.level.get() > level;
        if !self.metas_in([ty]).iter().any(is_inner) {
            return ty;
        }
        self.solve_from(start);
        // The variables quantified here do not keep their kinds.
        self.metas_in([ty]).into_iter().filter(is_inner).for_each(|meta| {
            self.metas_in([meta.kind.get()])
                .into_iter()
                .filter(is_inner)
                .for_each(|kind| kind.solution.set(Some(self.engine.unknown)))
        });
        let is_restricted = is_variable && self.has(Extension::MonomorphismRestriction);
        let candidates: Vec<&'t Meta<'t>> = self.metas_in([ty]).into_iter().filter(is_inner).collect();
        let mut context: Vec<Ty<'t>> = Vec::new();
        for wanted in self.wanted.split_off(start) {
            let Wanted { constraint, .. } = wanted;
            let inner: Vec<&'t Meta<'t>> = self.metas_in([constraint]).into_iter().filter(is_inner).collect();
            let is_quantified = |meta: &&Meta<'t>| candidates.iter().any(|other| other.number == meta.number);
            // The monomorphism restriction does not hold for what is wanted under a local equality.
            if is_restricted && wanted.env.touchable_from <= level
                || !inner.iter().any(is_quantified) && !self.may_determine(constraint)
            {
                inner.iter().for_each(|meta| meta.level.set(level));
                self.wanted.push(wanted);
            } else if inner.is_empty() {
                self.wanted.push(wanted);
            } else if self.may_determine(constraint) || !inner.iter().all(is_quantified) {
                self.lost_constraints = true;
                inner.iter().for_each(|meta| meta.solution.set(Some(self.engine.unknown)));
            } else {
                context.push(constraint);
            }
        }
        for meta in candidates.into_iter().filter(is_inner).filter(|meta| meta.solution.get().is_none()) {
            meta.solution.set(Some(self.engine.alloc(Type::Generic(meta.number))));
        }
        self.engine.forall(&[], &context, ty)
    }

    /// Checks a function's clauses, or a lambda's, against its whole type.
    pub(super) fn check_function(&mut self, body: &'t Match<'t>, ty: Ty<'t>) {
        self.scoped(|this| {
            let site = this.site(body.span);
            let mut rest = this.skolemise(ty, true);
            let mut columns: Vec<Ty<'t>> = Vec::with_capacity(body.arity);
            let mut type_arguments: SmallVec<[&'t [Ty<'t>]; 4]> = SmallVec::new();
            for _ in 0..body.arity {
                type_arguments.push(std::mem::take(&mut this.env.type_arguments));
                let (column, result) = this.split_function(rest, site, true);
                columns.push(column);
                rest = this.skolemise(result, false);
            }
            type_arguments.push(this.env.type_arguments);
            this.check_match(body, this.engine.list(columns), &type_arguments, rest);
        });
    }

    /// `type_arguments` holds the types that are passed before each column, and after the last.
    pub(super) fn check_match(
        &mut self,
        body: &'t Match<'t>,
        columns: &'t [Ty<'t>],
        type_arguments: &[&'t [Ty<'t>]],
        result: Ty<'t>,
    ) {
        self.typing.matches.insert(address(body), (columns, self.env.givens.assumed));
        // A match may look through a definition without arguments, or compare two lambdas.
        let may_be_value = body.arity == 0 || body.kind == MatchKind::Lambda;
        for clause in body.clauses {
            self.scoped(|this| {
                for (at, pattern) in clause.patterns.iter().enumerate() {
                    this.bind_type_arguments(clause, at, type_arguments);
                    this.pattern(pattern, columns.get(at).copied().unwrap_or(this.engine.unknown));
                }
                let unbound = this.bind_type_arguments(clause, clause.patterns.len(), type_arguments);
                this.bindings(clause.bindings);
                for branch in clause.branches {
                    this.scoped(|this| {
                        branch.guards.iter().for_each(|guard| this.guard(guard));
                        this.env.type_arguments = unbound;
                        if may_be_value {
                            this.check(&branch.body, result)
                        } else {
                            this.check_if_relevant(&branch.body, result)
                        }
                    });
                }
            });
        }
    }

    /// Matches the `@a`s before a clause's pattern at this position, and returns the types that none of them takes.
    fn bind_type_arguments(&mut self, clause: &'t Clause<'t>, position: usize, all: &[&'t [Ty<'t>]]) -> &'t [Ty<'t>] {
        self.env.type_arguments = &[];
        let mut types = all.get(position).copied().unwrap_or_default().iter();
        for &(_, written) in clause.type_binders.iter().filter(|&&(at, _)| at == position) {
            self.type_pattern(written, types.next().copied(), self.site(written.span));
        }
        types.as_slice()
    }

    pub(super) fn guard(&mut self, guard: &'t Statement<'t>) {
        match guard.kind {
            StatementKind::Bind(pattern, value) => {
                let ty = self.infer(value);
                self.pattern(pattern, ty);
            }
            StatementKind::Let(bindings) => self.bindings(bindings),
            StatementKind::Expr(condition) => self.check(condition, self.engine.con(known::BOOL.def(), &[])),
        }
    }
}
