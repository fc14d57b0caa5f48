//! YAML as hpack and stack read it, with a bound on what aliases can make of a small file.

use std::cell::Cell;
use std::fmt;

use rustc_hash::FxHashSet;
use serde::de::{DeserializeSeed, Deserializer, EnumAccess, Error, MapAccess, SeqAccess, VariantAccess, Visitor};

use super::problem::Problem;

/// The most that a document may hold with its aliases expanded, counting each value and each byte of text.
pub(super) const MAX_YAML_SIZE: usize = 1024 * 1024;

/// The most `[` and `{` in a document. The YAML scanner is quadratic in how deep they nest.
pub(super) const MAX_YAML_BRACKETS: usize = 2000;

#[derive(Clone, Debug)]
pub(super) enum Yaml {
    Null,
    /// Any scalar.
    Text(String),
    List(Vec<Yaml>),
    Map(Vec<(String, Yaml)>),
}

impl Yaml {
    /// `size` is the running total of the documents that share one limit.
    pub fn parse(text: &str, size: &Cell<usize>) -> Result<Yaml, Problem> {
        if text.matches(['[', '{']).count() > MAX_YAML_BRACKETS {
            return Err(Problem::new(None, format!("the file has more than {MAX_YAML_BRACKETS} brackets")));
        }

        Builder { size }.deserialize(yaml_serde::Deserializer::from_str(text)).map_err(|error| {
            let line = error.location().and_then(|place| u32::try_from(place.line()).ok());
            Problem::new(line, error.to_string().split(" at line ").next().unwrap_or_default())
        })
    }

    pub fn text(&self) -> Option<&str> {
        if let Yaml::Text(text) = self { Some(text) } else { None }
    }

    /// hpack and stack read YAML 1.1, where `yes` and `on` are true.
    pub fn is_true(&self) -> bool {
        self.text().is_some_and(|text| matches!(text.to_lowercase().as_str(), "true" | "yes" | "on" | "y"))
    }

    /// The items of a list, where one value may stand for a list of one.
    pub fn list(&self) -> &[Yaml] {
        match self {
            Yaml::Null => &[],
            Yaml::List(items) => items,
            single => std::slice::from_ref(single),
        }
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.list().iter().filter_map(Yaml::text)
    }

    /// The entries of a map, with those that `<<` merges in and that it does not override.
    pub fn entries(&self) -> Vec<(&str, &Yaml)> {
        let Yaml::Map(own) = self else { return Vec::new() };
        let (merged, own): (Vec<_>, Vec<_>) = own.iter().partition(|(key, _)| key == "<<");
        let mut entries: Vec<(&str, &Yaml)> = own.into_iter().map(|(key, value)| (key.as_str(), value)).collect();
        let mut keys: FxHashSet<&str> = entries.iter().map(|(key, _)| *key).collect();
        for (_, maps) in merged {
            let inherited = maps.list().iter().flat_map(Yaml::entries);
            entries.extend(inherited.filter(|(key, _)| keys.insert(key)));
        }
        entries
    }

    /// `Null` if the key is absent.
    pub fn get(&self, key: &str) -> &Yaml {
        let found = self.entries().into_iter().rfind(|(name, _)| *name == key);
        found.map_or(&Yaml::Null, |(_, value)| value)
    }
}

#[derive(Clone, Copy)]
struct Builder<'s> {
    size: &'s Cell<usize>,
}

impl Builder<'_> {
    fn grow<E: Error>(self, by: usize) -> Result<(), E> {
        self.size.set(self.size.get() + by);
        if self.size.get() > MAX_YAML_SIZE {
            return Err(E::custom(format!("the document expands past the limit of {} MiB", MAX_YAML_SIZE >> 20)));
        }
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for Builder<'_> {
    type Value = Yaml;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Yaml, D::Error> {
        self.grow(1)?;
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Builder<'_> {
    type Value = Yaml;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a YAML value")
    }

    fn visit_unit<E: Error>(self) -> Result<Yaml, E> {
        Ok(Yaml::Null)
    }

    fn visit_none<E: Error>(self) -> Result<Yaml, E> {
        Ok(Yaml::Null)
    }

    fn visit_bool<E: Error>(self, value: bool) -> Result<Yaml, E> {
        Ok(Yaml::Text(value.to_string()))
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<Yaml, E> {
        Ok(Yaml::Text(value.to_string()))
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<Yaml, E> {
        Ok(Yaml::Text(value.to_string()))
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<Yaml, E> {
        Ok(Yaml::Text(format!("{value:?}")))
    }

    fn visit_str<E: Error>(self, value: &str) -> Result<Yaml, E> {
        self.grow(value.len())?;
        Ok(Yaml::Text(value.to_owned()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Yaml, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = access.next_element_seed(self)? {
            items.push(item);
        }
        Ok(Yaml::List(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Yaml, A::Error> {
        let mut entries = Vec::new();
        while let Some((key, value)) = access.next_entry_seed(self, self)? {
            entries.push((key.text().unwrap_or_default().to_owned(), value));
        }
        Ok(Yaml::Map(entries))
    }

    /// A value with a tag, as in `description: ! "text"`. The tools ignore all tags but `!include`.
    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<Yaml, A::Error> {
        match access.variant::<String>()? {
            (tag, _) if tag == "include" => Err(A::Error::custom("an `!include` must end its line")),
            (_, value) => value.newtype_variant_seed(self),
        }
    }
}
