//! Reads back the patterns that the analyzer prints.

use crate::pattern::Pattern;
use crate::world::{PAIR, TypeId, World};

/// Variables that stand for any value but these literals.
pub type Exclusions = [(String, Vec<String>)];

/// Fails unless the text is a well-typed pattern, and fit to stand as an argument where that is asked for.
pub fn read(world: &World, text: &str, ty: TypeId, exclusions: &Exclusions, as_argument: bool) -> Option<Pattern> {
    let spaced = text.replace('(', " ( ").replace(')', " ) ").replace(',', " , ");
    let tokens: Vec<&str> = spaced.split_whitespace().collect();
    let mut reader = Reader { world, exclusions, tokens: &tokens };
    let pattern = reader.pattern(ty, as_argument)?;
    reader.tokens.is_empty().then_some(pattern)
}

struct Reader<'r> {
    world: &'r World,
    exclusions: &'r Exclusions,
    tokens: &'r [&'r str],
}

impl Reader<'_> {
    fn pattern(&mut self, ty: TypeId, as_argument: bool) -> Option<Pattern> {
        let world = self.world;
        let token = *self.tokens.split_off_first()?;
        if token == "_" {
            return Some(Pattern::Wildcard);
        }
        if token == "(" {
            return self.parenthesised(ty);
        }
        if let Some((_, excluded)) = self.exclusions.iter().find(|(name, _)| name == token) {
            let literals = world.types[ty].constructors.iter().copied();
            let others = literals.filter(|&literal| !excluded.contains(&world.heads[literal].name));
            return Some(Pattern::Or(others.map(Pattern::of).collect()));
        }
        let head = world.head_named(token, ty)?;
        let mut fields = Vec::new();
        for (at, field) in world.heads[head].fields.iter().enumerate() {
            fields.push((at, self.pattern(field.ty, true)?));
        }
        (fields.is_empty() || !as_argument).then_some(Pattern::Apply(head, fields))
    }

    fn parenthesised(&mut self, ty: TypeId) -> Option<Pattern> {
        let Some(pair) = self.world.head_named(PAIR, ty).filter(|_| self.has_comma_ahead()) else {
            return self.pattern_before(ty, ")");
        };
        let fields = &self.world.heads[pair].fields;
        let (first, second) = (self.pattern_before(fields[0].ty, ",")?, self.pattern_before(fields[1].ty, ")")?);
        Some(Pattern::Apply(pair, vec![(0, first), (1, second)]))
    }

    fn pattern_before(&mut self, ty: TypeId, closer: &str) -> Option<Pattern> {
        let pattern = self.pattern(ty, false)?;
        (*self.tokens.split_off_first()? == closer).then_some(pattern)
    }

    fn has_comma_ahead(&self) -> bool {
        let mut depth = 0;
        for &token in self.tokens {
            match token {
                "," | ")" if depth == 0 => return token == ",",
                "(" => depth += 1,
                ")" => depth -= 1,
                _ => {}
            }
        }
        false
    }
}
