//! From patterns and guards to guard trees.

use rustc_hash::{FxHashMap, FxHashSet};

use super::catalogue::{Alternative, Catalogue, Kind};
use super::guards::{Arm, Choice, Force, Guard, Test, Var};
use super::locals::Definition;
use super::model::Model;
use super::search::Solver;
use super::sharing::{Shared, Subject};
use super::unfold::Frame;
use crate::facts::Cause;
use crate::resolve::hir::{
    Constructed, Expr, ExprKind, FieldKey, Local, Pattern, PatternKind, Statement, StatementKind, address,
};
use crate::resolve::split_qualified;
use crate::resolve::{DefId, ModuleId};
use crate::symbol::{Symbol, sym};
use crate::types::Ty;
use crate::types::engine::Engine;
use crate::types::infer::Typing;
use crate::types::standard::STANDARD;
use crate::with_stack;

#[derive(Clone, Copy, Default)]
pub struct Options {
    /// Synonyms and simple view functions are replaced by their definitions.
    pub unfold: bool,
    /// Strings are lists of characters. Otherwise they are constants, which is the same unless lists meet them.
    pub spell_strings: bool,
    /// Expressions that look alike, and whose types are unknown, are taken for one value.
    pub share_on_sight: bool,
}

/// The shortcuts that lowering took, which call for another pass with other options or with types.
#[derive(Clone, Copy, Default)]
pub struct Shortcuts {
    pub strings_met_lists: bool,
    pub guessed_sharing: bool,
    pub lacked_types: bool,
}

/// Names a variable of one use of one definition.
pub type Slot = (u32, Local);

pub struct Lowerer<'e, 't> {
    pub solver: Solver<'e, 't>,
    pub catalogue: &'e Catalogue<'e, 't>,
    pub engine: &'e Engine<'t>,
    pub options: Options,
    pub shortcuts: Shortcuts,
    pub typing: Typing<'t>,
    pub frame: Frame<'t>,
    pub aliases: FxHashMap<Slot, Var>,
    pub definitions: FxHashMap<Local, Definition<'t>>,
    pub polymorphic: FxHashSet<Local>,
    pub shared: Shared<'t>,
    /// Set while the pattern being lowered stands for the whole value, not for a part or a view of it.
    pub subject: Option<Subject>,
    /// The variables bound inside each unfolded view, which mean nothing outside the arm that binds them.
    pub bound_in_views: Option<Vec<Slot>>,
    /// The variables tested as whole strings (true) or as lists (false).
    pub string_uses: FxHashSet<(Var, bool)>,
    /// Guards made so far, which orders them and bounds unfolding.
    pub guard_count: u32,
    /// The count when the outermost synonym being unfolded was entered.
    pub unfolding_since: Option<u32>,
    /// The guards being collected.
    pub out: Vec<Guard<'t>>,
}

impl<'e, 't> Lowerer<'e, 't> {
    pub fn new(catalogue: &'e Catalogue<'e, 't>) -> Lowerer<'e, 't> {
        Lowerer {
            solver: Solver::new(Model::new(catalogue)),
            catalogue,
            engine: catalogue.engine,
            options: Options::default(),
            shortcuts: Shortcuts::default(),
            typing: Typing::default(),
            frame: Frame::top(catalogue.engine.here.id),
            aliases: FxHashMap::default(),
            definitions: FxHashMap::default(),
            polymorphic: FxHashSet::default(),
            shared: Shared::default(),
            subject: None,
            bound_in_views: None,
            string_uses: FxHashSet::default(),
            guard_count: 0,
            unfolding_since: None,
            out: Vec::new(),
        }
    }

    /// Forgets the last declaration, but keeps its memory.
    pub fn start(&mut self, options: Options) {
        (self.options, self.shortcuts, self.guard_count) = (options, Shortcuts::default(), 0);
        let model = &mut self.solver.model;
        model.undo(0);
        model.vars.clear();
        model.existentials.get_mut().clear();
        model.assumed_inhabited.set(false);
        model.trusts_pragmas = !options.unfold;
        self.aliases.clear();
        self.definitions.clear();
        self.polymorphic.clear();
        self.shared.clear();
        self.string_uses.clear();
    }

    pub fn module(&self) -> ModuleId {
        self.frame.module
    }

    /// Answers a question about what GHC can see: yes in one pass, and no in the next.
    pub fn guess(&mut self) -> bool {
        self.shortcuts.guessed_sharing = true;
        self.options.share_on_sight
    }

    pub fn fresh(&mut self, opaque: bool) -> Var {
        self.solver.model.vars.root(None, opaque)
    }

    /// Collects the guards that `lower` emits.
    pub fn collect(&mut self, lower: impl FnOnce(&mut Self)) -> &'t [Guard<'t>] {
        let start = self.out.len();
        with_stack(|| lower(self));
        let guards = self.engine.arena.alloc_slice_copy(&self.out[start..]);
        self.out.truncate(start);
        guards
    }

    pub fn test(&mut self, var: Var, alternative: &'t Alternative<'t>, existentials: &'t [Ty<'t>]) {
        self.guard_count += 1;
        let info = &mut self.solver.model.vars.all[var.0 as usize];
        info.meets_unknown |= matches!(alternative.kind, Kind::Unknown(_));
        info.meets_synonym |= matches!(alternative.kind, Kind::Synonym(..));
        self.out.push(Guard::Test(Test { var, alternative, existentials, order: self.guard_count }));
    }

    pub fn unsure(&mut self, cause: &'t Cause) {
        self.out.push(Guard::Unsure(cause));
    }

    pub fn alias(&mut self, local: Local, var: Var) {
        self.aliases.insert((self.frame.number, local), var);
        if let Some(bound) = &mut self.bound_in_views {
            bound.push((self.frame.number, local));
        }
        self.pass_to_argument(local, var);
    }

    pub fn matching(&mut self, subject: Option<Subject>, pattern: &'t Pattern<'t>, var: Var) {
        let outer = std::mem::replace(&mut self.subject, subject);
        self.pattern(pattern, var);
        self.subject = outer;
    }

    pub fn pattern(&mut self, pattern: &'t Pattern<'t>, var: Var) {
        if let Some(&ty) = self.typing.nodes.get(&address(pattern)) {
            self.solver.model.vars.give_type(var, ty);
        }
        match pattern.kind {
            PatternKind::Wildcard | PatternKind::Type(_) => {}
            PatternKind::Variable(local) => self.alias(local, var),
            _ => with_stack(|| self.compound(pattern, var)),
        }
    }

    fn compound(&mut self, pattern: &'t Pattern<'t>, var: Var) {
        match pattern.kind {
            PatternKind::Wildcard | PatternKind::Type(_) | PatternKind::Variable(_) => {}
            PatternKind::Lazy(inner) => self.lazy(inner, var),
            PatternKind::Literal(literal) => self.literal(pattern, literal, var),
            PatternKind::Constructor(Constructed { constructor: DefId::NIL, .. }) => self.list(pattern, &[], var),
            PatternKind::Constructor(constructed) => {
                if !(self.options.unfold && self.unfold_synonym(constructed, var)) {
                    let existentials = self.typing.existentials.get(&address(pattern)).copied().unwrap_or_default();
                    self.constructor(constructed, existentials, var);
                }
            }
            PatternKind::List(items) => self.list(pattern, items, var),
            PatternKind::As(local, inner) => {
                self.alias(local, var);
                self.matching(Some(Subject::Local(local)), inner, var);
            }
            PatternKind::Bang { inner, written } => {
                // Unfolding reorders what is forced, and a bang never fails, so there it is left out.
                if !self.options.unfold {
                    let info = &mut self.solver.model.vars.all[var.0 as usize];
                    info.is_forced_late |= info.meets_synonym;
                    self.out.push(Guard::Force(var, Force::Bang(written.then_some(inner.span))));
                }
                self.pattern(inner, var);
            }
            PatternKind::View(function, inner) => {
                if !(self.frame.number != 0 && self.unfold_view(function, inner, var)) {
                    let result = self.applied(function, var);
                    self.matching(None, inner, result);
                }
            }
            PatternKind::Typed(inner, _) => self.pattern(inner, var),
            PatternKind::Or(alternatives) => {
                let lower = |alternative: &'t Pattern<'t>| Arm::of(self.collect(|this| this.pattern(alternative, var)));
                let arms: Vec<Arm<'t>> = alternatives.iter().map(lower).collect();
                self.out.push(Guard::Any(Choice::new(self.catalogue, &arms, false)));
            }
            PatternKind::NPlusK(local, &amount) => {
                let enough = self.derived(&format!(">= {amount}"), var);
                self.test(enough, self.catalogue.alternative(STANDARD.true_value), &[]);
                let difference = self.fresh(true);
                self.alias(local, difference);
            }
            PatternKind::Unknown([]) => self.unsure(&Cause::Splice),
            PatternKind::Unknown(_) => self.unsure(&Cause::BrokenCode),
        }
    }

    /// A lazy pattern tests nothing. In a synonym, the arguments that it binds are still matched by the use.
    fn lazy(&mut self, inner: &'t Pattern<'t>, var: Var) {
        if self.frame.number != 0 {
            inner.walk(&mut |part| {
                if let Some(local) = part.binder() {
                    let unrelated = self.fresh(true);
                    self.alias(local, unrelated);
                }
            });
        } else if let Some(local) = inner.binder() {
            // GHC sees that `~x` is the whole value only where it happens to name the value after `x`.
            if self.guess() {
                self.alias(local, var);
            }
        }
    }

    pub fn constructor(&mut self, constructed: &'t Constructed<'t, Pattern<'t>>, existentials: &'t [Ty<'t>], var: Var) {
        let alternative = self.catalogue.alternative(constructed.constructor);
        if constructed.constructor == DefId::CONS {
            self.note_string_use(var, false);
        }
        if let Some((FieldKey::Position(last), _)) = constructed.fields.last() {
            alternative.seen_arity.set(*last as usize + 1);
        }
        self.test(var, alternative, existentials);
        for (key, field) in constructed.fields.iter().filter(|(_, field)| !matches!(field.kind, PatternKind::Wildcard))
        {
            let inner = self.solver.model.vars.field(var, alternative, *key);
            self.matching(None, field, inner);
        }
    }

    /// Returns the position in `out` of the last `considerAccessible`, if there is one.
    pub fn guards(&mut self, guards: &'t [Statement<'t>]) -> Option<usize> {
        let (start, mut restart) = (self.out.len(), None);
        for guard in guards {
            match guard.kind {
                StatementKind::Bind(pattern, value) => {
                    let subject = match value.kind {
                        ExprKind::Local(local) => Some(Subject::Local(local)),
                        _ => None,
                    };
                    let var = self.value(value);
                    self.matching(subject, pattern, var);
                }
                StatementKind::Let(bindings) => self.define(bindings),
                StatementKind::Expr(condition) if self.is_trivially_true(condition) => {}
                StatementKind::Expr(condition) if self.names(condition, sym::CONSIDER_ACCESSIBLE) => {
                    restart = Some(self.out.len() - start)
                }
                StatementKind::Expr(condition) => {
                    let var = self.condition(condition);
                    self.test(var, self.catalogue.alternative(STANDARD.true_value), &[]);
                }
            }
        }
        restart
    }

    pub fn is_trivially_true(&self, condition: &Expr<'t>) -> bool {
        self.names(condition, sym::OTHERWISE) || self.names(condition, sym::TRUE)
    }

    pub fn is_crash(&self, expr: &'t Expr<'t>) -> bool {
        let is_one_of = |expr: &Expr<'t>, names: &[&str]| matches!(expr.kind, ExprKind::Global(def) if names.contains(&def.name.as_str()));
        let head = match expr.spine() {
            (operator, [function, _]) if is_one_of(operator, &["$"]) => function.spine().0,
            (head, _) => head,
        };
        is_one_of(head, &["error", "errorWithoutStackTrace", "undefined", "panic"])
    }

    /// Whether an expression is base's entity of this name, or an unknown one that goes by it.
    fn names(&self, expr: &Expr<'t>, name: Symbol) -> bool {
        match expr.kind {
            ExprKind::Global(def) | ExprKind::Constructor(def) if def.is_resolved() => {
                self.engine.is_standard(def, name)
            }
            ExprKind::Global(def) | ExprKind::Constructor(def) => split_qualified(def.name).1 == name,
            _ => false,
        }
    }
}
