//! The module system: what each module defines, imports and exports, and bodies with their names resolved.

mod assumed;
pub mod body;
pub mod definitions;
pub mod export_table;
pub mod exports;
pub mod hir;
pub mod known;
pub mod library;
pub mod link;
pub mod module;
pub mod modules;
pub mod names;
pub mod operators;
pub mod program;
pub mod recent;
pub mod scope;
mod splices;
mod unseen;

use std::hash::{Hash, Hasher};

use crate::library::{LibraryModule, boot_module};
use crate::symbol::{Symbol, sym};

/// A module keeps its id when its file is edited. Source files are numbered as threads meet them, so ids have no order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ModuleId(pub u32);

impl ModuleId {
    /// The home of lists, tuples, functions and equality.
    pub const SYNTAX: ModuleId = ModuleId(0);

    /// The numbers below this one are kept for libraries, however many of them are loaded.
    const FIRST_SOURCE: u32 = LibraryModule::COUNT as u32 + 1;

    pub fn of_library(module: LibraryModule) -> ModuleId {
        ModuleId(module.number() + 1)
    }

    pub fn of_source(index: usize) -> ModuleId {
        ModuleId(ModuleId::FIRST_SOURCE + index as u32)
    }

    pub fn as_library(self) -> Option<LibraryModule> {
        (self != ModuleId::SYNTAX && !self.is_source()).then(|| LibraryModule::from_number(self.0 - 1))
    }

    pub fn source_index(self) -> Option<usize> {
        self.0.checked_sub(ModuleId::FIRST_SOURCE).map(|index| index as usize)
    }

    pub fn is_source(self) -> bool {
        self.source_index().is_some()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
pub enum Namespace {
    /// Variables, constructors and synonyms.
    Value,
    Type,
    Field,
    /// A name that could not be resolved. Its module is the one that uses it, and its name is as written there.
    /// An entity of a library that the project has at another version is unresolved too, and keeps its own module.
    Unresolved,
}

/// A top-level entity. It is known by name, so referring to one does not load its module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DefId {
    pub module: ModuleId,
    pub space: Namespace,
    pub name: Symbol,
}

/// Hashes one word in place of three, since most tables of a check have these for keys.
impl Hash for DefId {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(u64::from(self.module.0) << 32 | (self.name.index() as u64) << 2 | self.space as u64);
    }
}

impl DefId {
    pub const LIST: DefId = DefId::syntax(Namespace::Type, sym::NIL);
    pub const ARROW: DefId = DefId::syntax(Namespace::Type, sym::ARROW);
    pub const EQUAL: DefId = DefId::syntax(Namespace::Type, sym::EQUAL);
    pub const NIL: DefId = DefId::syntax(Namespace::Value, sym::NIL);
    pub const CONS: DefId = DefId::syntax(Namespace::Value, sym::CONS);

    pub const fn syntax(space: Namespace, name: Symbol) -> DefId {
        DefId { module: ModuleId::SYNTAX, space, name }
    }

    /// An entity of a built-in module.
    pub fn library(module: &str, space: Namespace, name: &str) -> DefId {
        let name = Symbol::new(name);
        match boot_module(module) {
            Some(id) => DefId { module: ModuleId::of_library(id), space, name },
            None => DefId { module: ModuleId::SYNTAX, space: Namespace::Unresolved, name },
        }
    }

    pub fn tuple(space: Namespace, boxed: bool, arity: usize) -> DefId {
        let commas = ",".repeat(arity.saturating_sub(1));
        let name = match (boxed, arity) {
            (true, _) => format!("({commas})"),
            (false, 1) => "(#_#)".to_owned(),
            (false, _) => format!("(#{commas}#)"),
        };
        DefId::syntax(space, Symbol::new(&name))
    }

    pub fn sum_type(arity: usize) -> DefId {
        DefId::syntax(Namespace::Type, Symbol::new(&format!("(#{}#)", "|".repeat(arity.saturating_sub(1)))))
    }

    /// Spelt with `_` in the place of its payload, as in `(#|_|#)`.
    pub fn sum_constructor(alternative: usize, arity: usize) -> DefId {
        let (before, after) = ("|".repeat(alternative), "|".repeat(arity.saturating_sub(alternative + 1)));
        DefId::syntax(Namespace::Value, Symbol::new(&format!("(#{before}_{after}#)")))
    }

    pub fn is_resolved(self) -> bool {
        self.space != Namespace::Unresolved
    }

    pub fn sibling(self, space: Namespace, name: Symbol) -> DefId {
        DefId { module: self.module, space, name }
    }

    /// The shape of a tuple or sum, as a type or a constructor.
    pub fn bracket(self) -> Option<Bracket> {
        if self.module != ModuleId::SYNTAX || !self.name.is_bracketed() {
            return None;
        }
        let (boxed, inside) = match self.name.as_bytes() {
            [b'(', b'#', inside @ .., b'#', b')'] => (false, inside),
            [b'(', inside @ .., b')'] => (true, inside),
            _ => return None,
        };
        let bars = inside.iter().filter(|&&byte| byte == b'|').count();
        let payload = || inside.iter().position(|&byte| byte == b'_').unwrap_or(0);
        Some(match inside {
            b"" => Bracket::Tuple { boxed, arity: 0 },
            b"_" => Bracket::Tuple { boxed, arity: 1 },
            _ if bars > 0 => Bracket::Sum { alternative: payload(), arity: bars + 1 },
            _ => Bracket::Tuple { boxed, arity: inside.len() + 1 },
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Tuple { boxed: bool, arity: usize },
    Sum { alternative: usize, arity: usize },
}

/// Whether a name, qualified or not, is made of symbols.
pub fn is_operator(name: &str) -> bool {
    let is_word = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
    !name.starts_with(['(', '[']) && !name.trim_end_matches('#').ends_with(is_word)
}

/// A name as it is written where an identifier is expected.
pub fn prefix_form(name: &str) -> String {
    if is_operator(name) { format!("({name})") } else { name.to_owned() }
}

/// Splits a name such as `Data.Map.empty` into its qualifier and the rest.
pub fn split_qualified(name: Symbol) -> (Option<Symbol>, Symbol) {
    let text = name.as_str();
    let is_module_part = |part: &&str| part.ends_with('.') && part.starts_with(char::is_uppercase);
    match text.split_inclusive('.').take_while(is_module_part).map(str::len).sum::<usize>() {
        0 => (None, name),
        length => (Some(Symbol::new(&text[..length - 1])), Symbol::new(&text[length..])),
    }
}

/// Whether an unqualified name is that of a constructor or synonym.
pub fn is_constructor(space: Namespace, name: Symbol) -> bool {
    space == Namespace::Value && name.is_capitalised()
}
