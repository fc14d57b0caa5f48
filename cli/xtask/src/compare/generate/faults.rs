//! Deliberate faults. Each is confined to one declaration that nothing else uses, since GHC stops at the first.

use super::patterns::Position;
use super::synonyms::{Direction, Signature, Synonym};
use super::types::{Constructor, Field, Scope, Type, context, variable};
use super::{Generator, join};

/// A fault may not apply to the synonym drawn for it.
const MAX_ATTEMPTS: usize = 20;

impl Generator {
    pub fn declare_fault(&mut self) {
        let kind = self.random.u32(..100);
        let fault = (0..MAX_ATTEMPTS).find_map(|_| match kind {
            0..30 => self.wrong_signature(kind),
            30..45 => self.wrong_definition(),
            45..60 => self.wrong_builder(),
            60..85 => self.wrong_use(),
            85..95 => self.wrong_bundle(),
            _ => self.wrong_pragma(),
        });
        self.declarations.extend(fault.map(|fault| format!("-- The deliberate fault.\n{fault}")));
    }

    fn unused_synonym(&mut self) -> Synonym {
        let (result, scope) = self.synonym_type();
        let row = self.row(std::slice::from_ref(&result), &scope, 3, Position::Synonym);
        let mut synonym = self.synonym(&result, &scope, row);
        synonym.signature = self.one_of([Signature::Implicit, Signature::Quantified]);
        synonym
    }

    fn used_synonym(&mut self) -> Option<Constructor> {
        let synonyms: Vec<Constructor> = self.constructors.iter().filter(|known| known.is_synonym).cloned().collect();
        self.pick(&synonyms)
    }

    fn wrong_signature(&mut self, kind: u32) -> Option<String> {
        let mut synonym = self.unused_synonym();
        let declared = &mut synonym.declared;
        let other = self.random_type(&declared.result.variables(), 1);
        match kind % 10 {
            0 | 1 => declared.fields.first_mut()?.of = other,
            2 if declared.required.is_empty() && declared.equalities.is_empty() => {
                declared.result = self.unambiguous(&other)
            }
            3 if declared.labels().is_empty() => drop(declared.fields.pop()?),
            4 => declared.fields.push(Field::lazy(other)),
            5 if !declared.required.is_empty() => declared.required.clear(),
            6 if declared.required != declared.provided => {
                std::mem::swap(&mut declared.required, &mut declared.provided)
            }
            7 => {
                let variables = [declared.existentials(), declared.result.variables()].concat();
                declared.provided.push(self.constraints(&variables, 100).pop()?);
            }
            8 => {
                let universal = declared.result.variables().into_iter().find(|name| name == "a")?;
                declared.equalities = vec![(variable(&universal), self.random_type(&[], 0))];
            }
            9 if declared.result.variables().is_empty() => declared.result = variable("a"),
            _ => return None,
        }
        Some(synonym.text())
    }

    fn wrong_definition(&mut self) -> Option<String> {
        let mut synonym = self.unused_synonym();
        match self.random.u32(..7) {
            0 | 1 if !matches!(synonym.direction, Direction::Implicit) => synonym.direction = Direction::Implicit,
            2 => *synonym.parameters.first_mut()? = self.fresh("unbound"),
            3 if synonym.parameters.len() > 1 => synonym.parameters[0] = synonym.parameters[1].clone(),
            4 => synonym.pattern = synonym.declared.apply(&synonym.parameters),
            5 => return Some(synonym.signature_text()),
            6 => return Some(format!("{}\n{}", synonym.signature_text(), synonym.text())),
            _ => return None,
        }
        Some(synonym.text())
    }

    fn wrong_builder(&mut self) -> Option<String> {
        let mut synonym = self.unused_synonym();
        let declared = &synonym.declared;
        let mut scope = Scope::default();
        let mut arguments: Vec<String> = declared.field_types().iter().map(|of| self.bind(of, &mut scope)).collect();
        let right = self.value(&declared.result, &scope, 2);
        let body = match self.random.u32(..5) {
            0 | 1 => {
                let other = self.random_type(&[], 1);
                self.value(&other, &scope, 2)
            }
            2 => self.pick(&arguments)?,
            3 => format!("show {} `seq` {right}", self.pick(&arguments)?),
            _ => {
                arguments.push("_".to_owned());
                right
            }
        };
        synonym.direction =
            Direction::Explicit(vec![format!("{} {} = {body}", declared.prefix_name(), arguments.join(" "))]);
        Some(synonym.text())
    }

    fn wrong_use(&mut self) -> Option<String> {
        let synonym = self.used_synonym()?;
        let (name, result, required) = (self.fresh("misuse"), &synonym.result, context(&synonym.required, &[]));
        let filled = |filler: &str| vec![filler.to_owned(); synonym.fields.len()];
        let matching = |context: &str, of: &Type, pattern: String| {
            format!("{name} :: {context} => {of} -> Int\n{name} {pattern} = 0")
        };
        let building =
            |of: &Type, value: String| format!("{name} :: {required} => {} -> {of}\n{name} x = {value}", result);
        let other = self.random_type(&[], 1);
        Some(match self.random.u32(..9) {
            0 if !synonym.has_builder => building(result, synonym.apply(&filled("undefined"))),
            1 => matching(&required, result, synonym.apply(&[filled("_"), vec!["_".to_owned()]].concat())),
            2 => matching(&required, result, synonym.apply(filled("_").get(1..)?)),
            3 => matching("()", &other, synonym.apply(&filled("_"))),
            4 if !synonym.required.is_empty() => matching("()", result, synonym.apply(&filled("_"))),
            5 if !synonym.fields.is_empty() => {
                matching(&required, result, synonym.apply(&filled(self.one_of(["'c'", "Nothing", "()"]))))
            }
            6 if synonym.has_builder && !synonym.fields.is_empty() => {
                building(result, synonym.apply(&filled(self.one_of(["'c'", "x", "()"]))))
            }
            7 if synonym.has_builder => building(&other, synonym.apply(&filled("undefined"))),
            8 if synonym.has_builder => {
                matching(&required, result, format!("({} {{absent = _}})", synonym.prefix_name()))
            }
            8 => building(result, format!("x {{{} = undefined}}", synonym.labels().first()?)),
            _ => return None,
        })
    }

    fn wrong_bundle(&mut self) -> Option<String> {
        let synonym = self.used_synonym()?;
        let parent = self.random.choice(&self.types)?.name.clone();
        let child = self.pick(&[vec![synonym.prefix_name()], synonym.labels()].concat())?;
        (parent != synonym.result.head()).then(|| {
            self.exports.push(format!("{parent} ({child})"));
            "-- It is the last export.".to_owned()
        })
    }

    fn wrong_pragma(&mut self) -> Option<String> {
        let member = self.used_synonym()?.prefix_name();
        let contents =
            self.one_of([join(["LT", "GT"], ", "), format!("{member}, Absent"), format!("{member} :: Absent")]);
        Some(format!("{{-# COMPLETE {contents} #-}}"))
    }
}
