//! Runs a synonym's builder on unknown arguments, and matches the result against the synonym's own pattern.

use std::ops::ControlFlow;

use super::values::Detail;
use super::{SEARCH_STEPS, WITH_INSTANCES, stop_if};
use crate::evaluate::machine::{Env, Eval, Evaluator, Meaning, NodeId, Nodes, Options, Origin, Stop, Term};
use crate::evaluate::shape::Shape;
use crate::resolve::DefId;
use crate::resolve::hir::{Branch, Clause, Pattern, PatternKind};
use crate::symbol::Symbol;
use crate::types::Ty;

/// How deep inside what the matcher gives back an argument is looked for.
const MAX_SEARCH_DEPTH: u32 = 4;
/// The first argument of each sample, for a builder that calculates.
const SAMPLES: [i128; 12] = [1, 0, 2, 5, 10, 48, 65, 97, 2_000, 65_536, 1 << 40, -3];

/// A branch of a builder whose value does not match as it was built.
pub struct Breakage<'t> {
    pub clause: &'t Clause<'t>,
    pub branch: &'t Branch<'t>,
    /// The synonym with its arguments by name, and what matching gives back; `None` if the match fails.
    pub named: (Shape<'t>, Option<Shape<'t>>),
    /// The same with constants for the arguments, if any are numbers or characters.
    pub example: Option<(Shape<'t>, Option<Shape<'t>>)>,
    pub instances: Vec<Ty<'t>>,
}

/// A builder that never returns.
pub struct Loop<'t> {
    /// The branches that call it again, in the order of the text.
    pub branches: Vec<(&'t Clause<'t>, &'t Branch<'t>)>,
    /// The other builders on the way of one such call.
    pub through: Vec<DefId>,
}

/// One call of a builder.
struct Built<'t> {
    clause: &'t Clause<'t>,
    branch: &'t Branch<'t>,
    arguments: Nodes,
    value: NodeId,
}

/// Values for the arguments that are numbers or characters.
#[derive(Clone, Copy)]
struct Sample {
    first: i128,
    step: i128,
}

enum Trip<'t> {
    /// Each argument came back in its place, and whether one is a list with something in it.
    Whole {
        has_elements: bool,
    },
    /// A number came back as another, which may be a normal form of it.
    Changed,
    /// What came back may be the arguments.
    Unclear,
    Broken(Box<Breakage<'t>>),
    /// It is broken for a list of some length, with no condition in the builder or the view to make that an exception.
    BrokenAtLength(Box<Breakage<'t>>),
}

/// What the paths at one instance have shown.
#[derive(Default)]
struct Tally<'t> {
    broken: Option<Box<Breakage<'t>>>,
    at_length: Option<Box<Breakage<'t>>>,
    has_returned: bool,
    fits_some_length: bool,
}

impl<'t> Evaluator<'_, 't> {
    /// # A builder may normalise
    ///
    /// ```haskell
    /// Range low high
    ///   | low > high = MkRange high low
    ///   | otherwise = MkRange low high
    /// ```
    ///
    /// The first branch swaps on purpose. So a builder is broken only if no path through it comes back whole.
    pub fn breakage(&mut self, def: DefId) -> Option<Breakage<'t>> {
        let mut tallies: Vec<(Vec<Option<DefId>>, Tally<'t>)> = Vec::new();
        let mut is_ever_whole = false;
        let flow = self.within(SEARCH_STEPS, WITH_INSTANCES, |this| {
            this.explore(&|this| this.round_trip(def, None), &mut |this, trip| {
                let key = this.instance_heads(&this.heap.instances);
                let at = tallies.iter().position(|(other, _)| *other == key).unwrap_or(tallies.len());
                tallies.extend((at == tallies.len()).then(|| (key, Tally::default())));
                let tally = &mut tallies[at].1;
                match trip {
                    Err(Stop::Crash) => {}
                    Ok(Trip::Broken(breakage)) => _ = tally.broken.get_or_insert(breakage),
                    // Longer lists come first, and the shortest makes the best example.
                    Ok(Trip::BrokenAtLength(breakage)) => tally.at_length = Some(breakage),
                    Ok(Trip::Whole { has_elements }) => {
                        (tally.has_returned, is_ever_whole) = (true, true);
                        tally.fits_some_length |= has_elements;
                    }
                    Ok(Trip::Changed | Trip::Unclear) | Err(_) => tally.has_returned = true,
                }
                ControlFlow::Continue(())
            })
        });
        // A path that came back before any instance was chosen is a path at each of them.
        let returned: Vec<Vec<Option<DefId>>> =
            tallies.iter().filter(|it| it.1.has_returned).map(|it| it.0.clone()).collect();
        let verdict = |(key, tally): (Vec<Option<DefId>>, Tally<'t>)| {
            let is_normalising =
                flow.is_break() || returned.iter().any(|it| key.starts_with(it) || it.starts_with(&key));
            tally.broken.filter(|_| !is_normalising).or(tally.at_length.filter(|_| !tally.fits_some_length))
        };
        let found = tallies.into_iter().find_map(verdict);
        found.or_else(|| if is_ever_whole || flow.is_break() { None } else { self.sampled_breakage(def) }).map(|it| *it)
    }

    /// Arithmetic on an unknown is opaque, so a builder that calculates is run on some numbers, rising and falling.
    /// It is broken if two of those runs are, and none can have come back whole.
    fn sampled_breakage(&mut self, def: DefId) -> Option<Box<Breakage<'t>>> {
        let mut broken = Vec::new();
        let flow = self.within(SEARCH_STEPS, Options::default(), |this| {
            SAMPLES.iter().flat_map(|&first| [1, -1].map(|step| Sample { first, step })).try_for_each(|sample| {
                this.explore(&|this| this.round_trip(def, Some(sample)), &mut |this, trip| {
                    match trip {
                        Ok(Trip::Broken(breakage)) if this.heap.counts.guesses == 0 => broken.push(breakage),
                        Ok(Trip::Changed) | Err(Stop::Crash) => {}
                        _ => return ControlFlow::Break(()),
                    }
                    ControlFlow::Continue(())
                })
            })
        });
        broken.dedup_by(|one, other| one.named == other.named);
        (flow.is_continue() && broken.len() > 1).then(|| broken.swap_remove(0))
    }

    /// Whether every path that does not crash calls the builder again.
    pub fn builder_loop(&mut self, def: DefId) -> Option<Loop<'t>> {
        let mut found = Loop { branches: Vec::new(), through: Vec::new() };
        let flow = self.within(SEARCH_STEPS, Options { watched: Some(def), ..Options::default() }, |this| {
            this.explore(&|this| this.build(def, None), &mut |this, built| {
                let Ok(Built { clause, branch, value, .. }) = built else {
                    return stop_if(built.err() != Some(Stop::Crash));
                };
                this.explore(&|this| this.force_strict_parts(value), &mut |this, result| {
                    if result == Err(Stop::Reentered) {
                        found.through = this.reentered_through.iter().rev().copied().collect();
                        found.branches.push((clause, branch));
                    }
                    stop_if(!matches!(result, Err(Stop::Reentered | Stop::Crash)))
                })
            })
        });
        found.branches.sort_by_key(|(_, branch)| branch.body.span);
        found.branches.dedup_by_key(|(_, branch)| branch.body.span);
        (flow.is_continue() && !found.branches.is_empty()).then_some(found)
    }

    fn build(&mut self, def: DefId, sample: Option<Sample>) -> Eval<Built<'t>> {
        let engine = self.engine;
        let Meaning::Synonym(synonym, Some(builder)) = self.meaning(def) else { return Err(Stop::Unknown) };
        let (mut env, mut ty) = (Env::new(def.module, &[]), self.placeholder());
        let mut types = engine.list(synonym.parameters.iter().map(|_| self.placeholder()));
        if let Some(declared) = engine.pattern_type(def) {
            let (signature, variables) =
                self.instantiate_pattern(declared, |it| engine.rigid(it), |it| engine.rigid(it));
            self.assume(&[signature.required, signature.provided].concat())?;
            if engine.synonym_signature(def).is_some_and(|written| written.universals.is_some()) {
                env.types = engine.list(variables);
            }
            (types, ty) = (signature.arguments, signature.result);
        }
        let mut arguments = Nodes::new();
        for (at, &ty) in (0..).zip(types) {
            let constant = sample.zip(self.number(ty)).map(|(it, number)| number.of_integer(it.first + at * it.step));
            let term = constant.map_or(Some(Term::Unknown(Origin::Input)), |it| it.map(Term::Constant));
            arguments.push(self.heap.add(term.ok_or(Stop::Impossible)?, ty));
        }
        let (now, later) = arguments.split_at_checked(builder.arity).ok_or(Stop::Unknown)?;
        let (clause, branch, env) = self.select_branch(builder, now, env)?;
        let function = self.suspend(&branch.body, &env, engine.function(&types[now.len()..], ty))?;
        let value = if later.is_empty() { function } else { self.heap.add(Term::Apply(function, later.into()), ty) };
        Ok(Built { clause, branch, arguments, value })
    }

    fn round_trip(&mut self, def: DefId, sample: Option<Sample>) -> Eval<Trip<'t>> {
        let built = self.build(def, sample)?;
        self.force(built.value)?;
        let Some(returned) = self.take_apart(built.value, def)? else {
            return Ok(Trip::Broken(self.describe_breakage(def, &built, None)?));
        };
        let mut is_moved = false;
        for (at, &value) in returned.iter().enumerate() {
            let value = self.force(value)?;
            let is_it = |&it: &NodeId| self.heap.latest(it) == value || sample.is_some() && self.are_same(it, value);
            let is_other = built.arguments.iter().any(is_it);
            is_moved |= is_other && !self.are_same(value, built.arguments[at]) && !is_dropped(built.clause, at);
        }
        if is_moved {
            return Ok(Trip::Broken(self.describe_breakage(def, &built, Some(&returned))?));
        }
        if self.has_only_walked_lists() {
            for (at, &argument) in built.arguments.iter().enumerate() {
                let mut others = returned.iter().enumerate().filter(|&(other, _)| other != at);
                let is_elsewhere =
                    !self.all(&mut others, |this, (_, &it)| Ok(!this.holds_part(it, argument, MAX_SEARCH_DEPTH)?))?;
                if is_elsewhere && self.is_other_input(returned[at], argument) && self.has_only_walked_lists() {
                    return Ok(Trip::BrokenAtLength(self.describe_breakage(def, &built, Some(&returned))?));
                }
            }
        }
        Ok(self.compare(&built.arguments, &returned))
    }

    /// Only the arguments that are constants or still unknown are compared.
    fn compare(&self, arguments: &[NodeId], returned: &[NodeId]) -> Trip<'t> {
        let is_constant = |node: NodeId| matches!(self.heap.term(self.heap.latest(node)), Term::Constant(_));
        let is_built = |node: NodeId| matches!(self.heap.term(self.heap.latest(node)), Term::Constructed(..));
        let mut plain = arguments.iter().zip(returned).filter(|(argument, _)| !is_built(**argument)).peekable();
        if plain.peek().is_some() && self.heap.counts.guesses == 0 && plain.clone().all(|(&a, &b)| self.are_same(a, b))
        {
            Trip::Whole { has_elements: arguments.iter().any(|&argument| self.has_elements(argument)) }
        } else if plain.any(|(&a, &b)| is_constant(a) && is_constant(b) && !self.are_same(a, b)) {
            Trip::Changed
        } else {
            Trip::Unclear
        }
    }

    fn has_elements(&self, node: NodeId) -> bool {
        let Term::Constructed(def, fields) = self.heap.term(self.heap.latest(node)) else { return false };
        *def == DefId::CONS || *def == self.elements() && self.has_elements(fields[0])
    }

    fn has_only_walked_lists(&self) -> bool {
        self.heap.counts.splits == self.heap.counts.list_splits && self.heap.counts.guesses == 0
    }

    /// Whether a value is a part of the input that has nothing to do with this argument.
    fn is_other_input(&self, value: NodeId, argument: NodeId) -> bool {
        let [value, argument] = [value, argument].map(|node| self.heap.latest(node));
        value != argument
            && [value, argument].iter().all(|&it| matches!(self.heap.term(it), Term::Unknown(Origin::Input)))
    }

    fn holds_part(&mut self, node: NodeId, part: NodeId, depth: u32) -> Eval<bool> {
        let value = self.force(node)?;
        let fields = match self.heap.term(value) {
            _ if value == self.heap.latest(part) => return Ok(true),
            Term::Constructed(_, fields) if depth > 0 => fields.clone(),
            _ => return Ok(false),
        };
        Ok(!self.all(fields, |this, field| Ok(!this.holds_part(field, part, depth - 1)?))?)
    }

    /// Whether this path has chosen no constructor in an argument, so that its name says all.
    fn is_any_value(&mut self, node: NodeId, depth: u32) -> bool {
        let value = self.heap.latest(node);
        match self.heap.term(value).clone() {
            Term::Unknown(_) => self.heap.limits(value).sibling.is_none(),
            Term::Constructed(def, fields) if depth > 0 && self.constructors_beside(def).len() == 1 => {
                fields.iter().all(|&field| self.is_any_value(field, depth - 1))
            }
            _ => false,
        }
    }

    fn describe_breakage(
        &mut self,
        def: DefId,
        built: &Built<'t>,
        returned: Option<&[NodeId]>,
    ) -> Eval<Box<Breakage<'t>>> {
        let parameters = self.engine.synonym(def).map_or(&[][..], |written| written.parameters);
        let (mut names, mut constants) = (Vec::new(), Vec::new());
        for (at, (&argument, parameter)) in built.arguments.iter().zip(parameters).enumerate() {
            let name = built.clause.patterns.get(at).and_then(variable).unwrap_or(parameter.symbol);
            if self.is_any_value(argument, MAX_SEARCH_DEPTH) {
                let constant = self.example_near(self.heap.latest(argument), at as i128 + 1);
                names.push((argument, Shape::Variable(name)));
                constants.push((argument, constant.map_or(Shape::Variable(name), Shape::Constant)));
            }
        }
        let mut show = |named: &[(NodeId, Shape<'t>)]| {
            let mut applied =
                |nodes: &[NodeId]| Ok(Shape::Built(def, self.case(nodes, Detail::Everything, named)?.row));
            Ok((applied(&built.arguments)?, returned.map(applied).transpose()?))
        };
        let (named, example) = (show(&names)?, show(&constants)?);
        // Two arguments that happen to get the same constant would hide that they change places.
        let is_telling = example != named && example.1.as_ref() != Some(&example.0) && self.heap.counts.guesses == 0;
        let (example, instances) = (is_telling.then_some(example), self.narrowed_instances());
        Ok(Box::new(Breakage { clause: built.clause, branch: built.branch, named, example, instances }))
    }
}

fn variable(pattern: &Pattern<'_>) -> Option<Symbol> {
    match pattern.kind {
        PatternKind::Bang { inner, .. } | PatternKind::Typed(inner, _) => variable(inner),
        _ => pattern.binder().map(|local| local.name),
    }
}

/// Whether the equation says in so many words that it ignores an argument.
fn is_dropped(clause: &Clause<'_>, at: usize) -> bool {
    clause.patterns.get(at).is_some_and(|pattern| {
        matches!(pattern.kind, PatternKind::Wildcard)
            || variable(pattern).is_some_and(|name| name.as_str().starts_with('_'))
    })
}
