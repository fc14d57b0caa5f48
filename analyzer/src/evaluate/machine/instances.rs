//! Class methods: finding the instance for a type, or trying each one that a type variable may stand for.

use std::rc::Rc;

use super::definitions::member_named;
use super::heap::{Env, Global, NodeId};
use super::primitives::Outcome;
use super::unify::Solving;
use super::{Eval, Evaluator, Stop};
use crate::evaluate::models::Model;
use crate::resolve::definitions::{self, Definition};
use crate::resolve::{Bracket, DefId, ModuleId, Namespace, known};
use crate::symbol::Symbol;
use crate::syntax::ast::{self, Decl, DeclKind};
use crate::types::Fit;
use crate::types::declared::ClassInstance;
use crate::types::givens::Givens;
use crate::types::{Substitution, Ty, Type};

/// How many type variables one path may narrow. `instance C a => C [a]` would go on forever.
const MAX_NARROWED_VARIABLES: usize = 3;
/// How deeply the contexts of instances are followed.
const MAX_CONTEXT_DEPTH: u32 = 3;
/// How many equations of a family are tried, to find a type at which an equality holds.
const MAX_EQUATIONS_TRIED: usize = 16;
/// The name under which the models hold the instances of every type of numbers, and of characters.
const NUMBER: &str = "Number";

#[derive(Clone, Copy)]
pub struct Instance<'t> {
    module: ModuleId,
    head: ClassInstance<'t>,
    methods: Methods<'t>,
}

#[derive(Clone, Copy)]
enum Methods<'t> {
    Written(&'t [Decl<'t>]),
    Derived,
    /// Derived `via` another type, or under a guessed condition.
    Unseen,
}

enum Found<'t> {
    Instance(Instance<'t>, Substitution<'t>),
    /// Any of these may hold, depending on an arbitrary variable.
    Candidates(Vec<Instance<'t>>),
    Unknown,
}

impl<'t> Evaluator<'_, 't> {
    pub(super) fn call_method(&mut self, method: Global<'t>, arguments: &[NodeId], ty: Ty<'t>) -> Eval<Outcome> {
        let Some((class, types)) = method.context.and_then(|context| self.head(context.first()?)) else {
            return Ok((None, false));
        };
        self.retry_postponed();
        for &argument in arguments {
            // The type of a `case` or a `let` shows only once it has run.
            let is_settled = |this: &Self, ty: Ty<'t>| this.head(ty).is_some() || this.is_arbitrary(ty);
            if !types.iter().all(|ty| is_settled(self, ty)) && !is_settled(self, self.heap.ty(argument)) {
                self.force(argument)?;
            }
        }
        let Some((instance, variables)) = self.instance_for(class, types)? else { return Ok((None, false)) };
        let members = match instance.methods {
            Methods::Written(members) => members,
            Methods::Derived => match self.call_derived(method, class, types, arguments, ty)? {
                Some(outcome) => return Ok(outcome),
                None if known::STRUCTURAL_CLASSES.iter().any(|it| it.def() == class) => &[],
                None => return Ok((None, false)),
            },
            Methods::Unseen => return Ok((None, false)),
        };
        let (module, decl, scoped) = match member_named(members, method.def.name) {
            Some(decl) => (instance.module, decl, self.engine.list(variables)),
            None => {
                let Some(decl) = member_named(self.defaults(class), method.def.name) else { return Ok((None, false)) };
                let parameters = self.engine.class(class).map_or(&[][..], |shape| shape.parameters);
                (class.module, decl, self.engine.list(parameters.iter().copied().zip(types.iter().copied())))
            }
        };
        let Some(body) = self.body(module, decl) else { return Ok((None, false)) };
        let mut env = Env::new(module, scoped);
        env.activation = method.caller;
        self.call_body(body, env, arguments, ty)
    }

    fn defaults(&self, class: DefId) -> &'t [Decl<'t>] {
        match (Model::of(class.module), self.engine.definition(class)) {
            (Some(model), _) => model.defaults(class.name),
            (None, Some(Definition::Class(written))) => written.members,
            _ => &[],
        }
    }

    fn instance_for(&mut self, class: DefId, types: &'t [Ty<'t>]) -> Eval<Option<(Instance<'t>, Substitution<'t>)>> {
        if let Some(instance) = self.library_instance(class, types) {
            return Ok(Some((instance, Substitution::new())));
        }
        let mut candidates = match self.find_instance(class, types) {
            Found::Instance(instance, variables) => return Ok(Some((instance, variables))),
            Found::Candidates(candidates)
                if self.may_narrow(class) && self.heap.instances.len() < MAX_NARROWED_VARIABLES =>
            {
                candidates
            }
            _ => return Ok(None),
        };
        candidates.retain(|instance| self.trial(|this| this.narrow_to(instance, class, types).is_ok()));
        let Some(&instance) = candidates.get(self.choose(candidates.len())) else { return Ok(None) };
        Ok(Some((instance, self.narrow_to(&instance, class, types)?)))
    }

    /// Assumes that a constraint is met by this instance. That fails unless the rest of the context can be met
    /// too: an unseen class may have no instance at this type.
    fn narrow_to(&mut self, instance: &Instance<'t>, class: DefId, types: &'t [Ty<'t>]) -> Eval<Substitution<'t>> {
        let variables: Substitution<'t> =
            instance.head.variables.iter().map(|&it| (it, self.engine.rigid(it))).collect();
        for (&wanted, template) in types.iter().zip(self.arguments_of(instance, types, &variables)) {
            self.assume_equal(wanted, template)?;
        }
        self.assume(self.engine.substitute_all(instance.head.context, &variables))?;
        self.heap.instances.push(self.engine.con(class, types));
        if self.givens_hold() >= Fit::Unknown { Err(Stop::Impossible) } else { Ok(variables) }
    }

    /// Anyone may write instances of a library's class, and a splice beside a class may write some.
    fn may_narrow(&self, class: DefId) -> bool {
        self.options.tries_instances && self.engine.program.source(class.module).is_some_and(|home| !home.is_partial())
    }

    fn library_instance(&mut self, class: DefId, types: &[Ty<'t>]) -> Option<Instance<'t>> {
        let &[ty] = self.engine.written_arguments(class, types) else { return None };
        let (def, _) = self.head(ty).filter(|(def, _)| !class.module.is_source() && def.is_resolved())?;
        let head = ClassInstance { variables: &[], context: &[], arguments: &[] };
        if known::is_foreign_number(def) {
            return Some(Instance { module: def.module, head, methods: Methods::Derived });
        }
        let (module, name) = match self.number(ty) {
            Some(_) => (known::INT.def().module, Symbol::new(NUMBER)),
            None => (Model::home(def.module), def.name),
        };
        let methods = match Model::of(module)?.instance(class.name, name)? {
            [] if known::STRUCTURAL_CLASSES.iter().any(|it| it.def() == class) => Methods::Derived,
            members => Methods::Written(members),
        };
        Some(Instance { module, head, methods })
    }

    fn find_instance(&mut self, class: DefId, types: &'t [Ty<'t>]) -> Found<'t> {
        // A project writes its instances of a library's class beside their types.
        let home = types.last().and_then(|ty| self.head(ty)).map(|(def, _)| def.module);
        if !class.module.is_source() && !home.is_some_and(ModuleId::is_source) {
            return Found::Unknown;
        }
        let (mut matching, mut open) = (Vec::new(), Vec::new());
        for instance in self.instances(class, home.filter(|_| !class.module.is_source())).iter() {
            match self.step().map(|()| self.fit_instance(instance, class, types)) {
                Ok(Fit::Yes) => matching.push(*instance),
                Ok(Fit::Open) => open.push(*instance),
                Ok(Fit::No) => {}
                Ok(Fit::Unknown) | Err(_) => return Found::Unknown,
            }
        }
        if matching.is_empty() {
            return if open.is_empty() { Found::Unknown } else { Found::Candidates(open) };
        }
        let most_specific = matching.iter().find(|one| matching.iter().all(|other| self.is_instance_of(one, other)));
        let Some(&instance) = most_specific.filter(|_| open.is_empty()) else { return Found::Unknown };
        let variables = self.placeholders(instance.head.variables);
        let templates = self.arguments_of(&instance, types, &variables);
        self.unify_all(types.iter().copied().zip(templates), Solving::Placeholders);
        for &constraint in self.engine.substitute_all(instance.head.context, &variables) {
            if let Type::Con(DefId::EQUAL, &[one, other]) = *constraint {
                self.unify(one, other, Solving::Placeholders);
            }
        }
        Found::Instance(instance, variables)
    }

    /// `Open` if the instance fits only once an arbitrary variable is narrowed.
    fn fit_instance(&mut self, instance: &Instance<'t>, class: DefId, types: &[Ty<'t>]) -> Fit {
        self.trial(|this| {
            let first_new = this.engine.fresh_number();
            let variables = this.placeholders(instance.head.variables);
            let mut fits = Vec::new();
            for (&wanted, template) in types.iter().zip(this.arguments_of(instance, types, &variables)) {
                let mark = this.heap.mark();
                let fit = this.unify(wanted, template, Solving::Placeholders);
                // A placeholder may yet turn out to be anything, so it chooses no instance.
                let is_stuck = matches!(this.resolve(wanted), Type::Stuck(..)) && fit != Fit::Yes;
                fits.push(if this.heap.solved_older(mark, first_new) || is_stuck {
                    fit.max(Fit::Unknown)
                } else {
                    fit
                });
            }
            [Fit::Yes, Fit::Open]
                .into_iter()
                .find(|&best| this.determines_all(class, fits.len(), |at| fits[at] <= best))
                .filter(|_| !fits.contains(&Fit::No))
                .unwrap_or_else(|| fits.iter().copied().max().unwrap_or(Fit::Unknown))
        })
    }

    /// An instance's arguments. A derived `Functor` is for a type without its last parameter.
    fn arguments_of(&self, instance: &Instance<'t>, wanted: &[Ty<'t>], variables: &[(Symbol, Ty<'t>)]) -> Vec<Ty<'t>> {
        let mut arguments = self.engine.substitute_all(instance.head.arguments, variables).to_vec();
        if !matches!(instance.methods, Methods::Written(_))
            && let (Some(last), Some((def, given))) = (arguments.last_mut(), wanted.last().and_then(|ty| self.head(ty)))
            && let Type::Con(derived, all) = **last
            && derived == def
        {
            *last = self.engine.con(def, &all[..given.len().min(all.len())]);
        }
        arguments
    }

    fn is_instance_of(&self, specific: &Instance<'t>, general: &Instance<'t>) -> bool {
        let pairs = general.head.arguments.iter().copied().zip(specific.head.arguments.iter().copied());
        self.engine.fit_all(pairs, &mut Substitution::new(), &Givens::NONE) == Fit::Yes
    }

    /// The instances in the source files that the module being checked can see, or in one of them.
    fn instances(&mut self, class: DefId, only_in: Option<ModuleId>) -> Rc<[Instance<'t>]> {
        if let Some(known) = self.definitions.instances.get(&(class, only_in)) {
            return Rc::clone(known);
        }
        let engine = self.engine;
        let is_wanted = |module: ModuleId| {
            module.is_source() && only_in.map_or_else(|| engine.program.sees(engine.here.id, module), |it| it == module)
        };
        let written = engine.program.instances_of(class).filter(|&(module, _)| is_wanted(module));
        let found: Rc<[Instance<'t>]> =
            written.filter_map(|(module, it)| self.read_instance(class, module, it)).collect();
        self.definitions.instances.insert((class, only_in), Rc::clone(&found));
        found
    }

    fn read_instance(
        &self,
        class: DefId,
        module: ModuleId,
        written: definitions::Instance<'t>,
    ) -> Option<Instance<'t>> {
        let engine = self.engine;
        engine.reset_budget();
        match written {
            definitions::Instance::Class(written) => {
                let (_, head) = engine.declared_instance(module, written).filter(|&(def, _)| def == class)?;
                Some(Instance { module, head, methods: self.methods_under(module, written).unwrap_or(Methods::Unseen) })
            }
            definitions::Instance::Derived(data, deriving) => {
                let (_, others) =
                    self.head(engine.convert(module, &deriving.class)).filter(|&(def, _)| def == class)?;
                let declared = engine.data_head(module, data);
                let arguments = engine.list(others.iter().copied().chain([declared.subject]));
                let head = ClassInstance { variables: engine.list(declared.names()), context: &[], arguments };
                Some(Instance {
                    module,
                    head,
                    methods: if deriving.indirect { Methods::Unseen } else { Methods::Derived },
                })
            }
            _ => None,
        }
    }

    fn methods_under(&self, module: ModuleId, head: &'t ast::Type<'t>) -> Option<Methods<'t>> {
        let (span, members) =
            self.engine.program.source(module)?.parsed.module.decls.iter().find_map(|decl| match decl.kind {
                DeclKind::Instance(written, members) if std::ptr::eq(written, head) => Some((decl.span, members)),
                _ => None,
            })?;
        let is_unclear = |member: &Decl<'t>| matches!(member.kind, DeclKind::Broken(_) | DeclKind::PatternBinding(..));
        if self.is_guessed(module, span) || members.iter().any(is_unclear) {
            return None;
        }
        if !members.is_empty() {
            return Some(Methods::Written(members));
        }
        // The tree does not tell standalone deriving from an instance without methods.
        let mut words = self.engine.text(module, span).split_whitespace();
        match (words.next()?, words.next()?) {
            ("deriving", "instance" | "stock" | "newtype") => Some(Methods::Derived),
            ("instance", _) | ("deriving", "anyclass") => Some(Methods::Written(members)),
            _ => None,
        }
    }

    /// # A required equality on a family
    ///
    /// ```haskell
    /// type family Note phase where Note Parsed = ()
    /// pattern Plain :: Note phase ~ () => Int -> Term phase
    /// ```
    ///
    /// `Note phase` does not reduce, but an equation shows a type at which the constraint holds.
    pub(in crate::evaluate) fn givens_hold_at_some_type(&mut self) -> bool {
        let fit = self.givens_hold();
        let stuck_family = |&given: &Ty<'t>| {
            let Type::Con(DefId::EQUAL, sides) = *given else { return None };
            sides.iter().find_map(|side| match *self.resolve(side) {
                Type::Stuck(family, arguments) => Some((family, arguments)),
                _ => None,
            })
        };
        let Some((family, arguments)) = self.heap.givens.iter().filter(|_| fit == Fit::Open).find_map(stuck_family)
        else {
            return fit == Fit::Yes;
        };
        let engine = self.engine;
        let listed = engine.family_instances(family).equations.iter().take(MAX_EQUATIONS_TRIED);
        listed.filter_map(|listed| engine.read_equation(family, listed)).any(|equation| {
            self.trial(|this| {
                let templates = engine.substitute_all(equation.arguments, &this.placeholders(equation.variables));
                let pairs = arguments.iter().copied().zip(templates.iter().copied());
                this.unify_all(pairs, Solving::All) == Fit::Yes && this.givens_hold() == Fit::Yes
            })
        })
    }

    /// Whether the assumed constraints can still hold, now that some of their variables are narrowed.
    fn givens_hold(&mut self) -> Fit {
        let mut worst = Fit::Yes;
        for at in 0..self.heap.givens.len() {
            let given = self.heap.givens[at];
            let is_narrowed = &mut |part: Ty<'t>| part.rigid_number().and_then(|it| self.heap.variable(it)).is_some();
            if matches!(given, Type::Con(DefId::EQUAL, _)) || self.engine.any_part(given, is_narrowed) {
                worst = worst.max(self.trial(|this| this.holds(given, MAX_CONTEXT_DEPTH)));
            }
        }
        worst
    }

    fn holds(&mut self, constraint: Ty<'t>, depth: u32) -> Fit {
        let all = |this: &mut Self, parts: &[Ty<'t>]| match depth {
            0 => Fit::Yes,
            _ => parts.iter().map(|part| this.holds(part, depth - 1)).max().unwrap_or(Fit::Yes),
        };
        match *self.resolve(constraint) {
            Type::Con(DefId::EQUAL, &[one, other]) => self.unify(one, other, Solving::All),
            Type::Con(def, parts) if matches!(def.bracket(), Some(Bracket::Tuple { .. })) => all(self, parts),
            Type::Stuck(def, _) if def == known::TYPE_ERROR.def() => Fit::No,
            Type::Con(_, types) | Type::Stuck(_, types)
                if types.iter().all(|ty| self.resolve(ty).rigid_number().is_some()) =>
            {
                Fit::Yes
            }
            Type::Con(class, types) if class.space == Namespace::Type && class.module.is_source() => {
                match self.find_instance(class, types) {
                    Found::Instance(instance, variables) => {
                        all(self, self.engine.substitute_all(instance.head.context, &variables))
                    }
                    Found::Candidates(_) => Fit::Yes,
                    Found::Unknown => {
                        let instances = self.instances(class, None);
                        let is_ruled_out = instances.iter().all(|it| self.fit_instance(it, class, types) == Fit::No);
                        if is_ruled_out && self.may_narrow(class) { Fit::No } else { Fit::Unknown }
                    }
                }
            }
            // The compiler solves a class that has no instances, such as `Typeable`.
            Type::Con(class, _) if class.is_resolved() => {
                let may_hold =
                    !self.engine.has_instances(class) || self.engine.may_hold(self.expand(constraint), &Givens::NONE);
                if may_hold { Fit::Yes } else { Fit::Unknown }
            }
            _ => Fit::Unknown,
        }
    }
}
