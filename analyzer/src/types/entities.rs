//! The type of any top-level entity: read off its declaration, or inferred if it has no signature.

use super::engine::Engine;
use super::{Forall, PatternType, Ty, Type, infer};
use crate::resolve::body::BodyResolver;
use crate::resolve::definitions::Definition;
use crate::resolve::hir::{self, Binding};
use crate::resolve::{DefId, ModuleId};

impl<'t> Engine<'t> {
    /// The type of a variable, selector, constructor or builder in an expression.
    pub fn value_type(&self, def: DefId) -> Ty<'t> {
        if !def.is_resolved() {
            return self.unknown;
        }
        self.cached(&self.caches.values, def, self.unknown, || {
            let ty = match self.definition(def) {
                Some(Definition::Variable { signature: Some(ty), .. }) => Some(self.signature(def.module, ty, &[])),
                Some(Definition::Variable { .. }) => {
                    self.function_body(def).map(|body| infer::unsigned_function(self, def, body))
                }
                Some(Definition::Method(class, ty)) => Some(self.method_type(def.module, class, ty)),
                Some(Definition::Field(_)) => self.selector_type(def),
                Some(Definition::Constructor(data, constructor)) => {
                    Some(self.constructor_type(def.module, data, constructor))
                }
                _ => self.pattern_type(def).map(|pattern| self.builder_type(pattern)),
            };
            ty.unwrap_or(self.unknown)
        })
    }

    pub fn function_body(&self, def: DefId) -> Option<&'t hir::Match<'t>> {
        self.cached(&self.caches.functions, def, None, || {
            let Definition::Variable { function: Some(decl), .. } = self.definition(def)? else { return None };
            self.refuel(decl.span.end - decl.span.start);
            let broken = &self.program.interface(def.module).definitions.broken;
            match BodyResolver::new(self, def.module).top_level(decl, broken)? {
                Binding::Function { body, .. } => Some(body),
                _ => None,
            }
        })
    }

    pub fn synonym_body(&self, def: DefId) -> Option<hir::Synonym<'t>> {
        self.cached(&self.caches.synonyms, def, None, || {
            // Built-in interfaces have no right-hand sides.
            let synonym = self.synonym(def).filter(|_| def.module.is_source())?;
            Some(BodyResolver::new(self, def.module).synonym(synonym))
        })
    }

    fn selector_type(&self, field: DefId) -> Option<Ty<'t>> {
        let owners = self.owners(field);
        let owner = *owners.first()?;
        let data = |owner: DefId| self.data_of(owner).map(std::ptr::from_ref);
        if owners.iter().any(|&other| data(other) != data(owner)) {
            return None;
        }
        let position = self.labels(owner).iter().position(|&label| label == field.name)?;
        if self.synonym(owner).is_some() {
            let pattern = self.pattern_type(owner)?;
            let ty = *pattern.arguments.get(position).filter(|&&ty| !self.is_existential(pattern, ty))?;
            let (binders, body) = (pattern.universal_binders(), self.function(&[pattern.result], ty));
            return Some(self.quantified(Forall { binders, context: pattern.required, body, explicit: false }));
        }
        let (binders, body) = match *self.value_type(owner) {
            Type::Forall(forall) => (forall.binders, forall.body),
            _ => (&[][..], self.value_type(owner)),
        };
        let (arguments, result) = self.split_arrows(body, self.arity(owner)?);
        let body = self.function(&[result], arguments.get(position)?);
        Some(self.quantified(Forall { binders, context: &[], body, explicit: false }))
    }

    /// The type of a constructor or synonym in a pattern.
    pub fn pattern_type(&self, def: DefId) -> Option<&'t PatternType<'t>> {
        if !def.is_resolved() {
            return None;
        }
        self.cached(&self.caches.patterns, def, None, || {
            let pattern = match self.definition(def) {
                _ if def.module == ModuleId::SYNTAX => self.syntax_pattern_type(def)?,
                Some(Definition::Constructor(data, constructor)) => {
                    self.constructor_pattern_type(def, data, constructor)?
                }
                Some(Definition::Synonym(decl, synonym)) => match self.synonym_signature(def) {
                    Some(written) => self.declared_pattern_type(def.module, written, synonym.parameters.len()).ok()?,
                    // A signature that did not parse, or that a splice makes, could say anything.
                    None if self
                        .program
                        .interface(def.module)
                        .definitions
                        .broken
                        .iter()
                        .any(|name| name.is_none_or(|name| name == def.name)) =>
                    {
                        return None;
                    }
                    None => {
                        self.refuel(decl.span.end - decl.span.start);
                        infer::synonym::infer_pattern_type(self, def.module, &self.synonym_body(def)?).ty?
                    }
                },
                _ => return None,
            };
            Some(self.alloc(pattern))
        })
    }
}
