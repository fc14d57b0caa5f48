//! Cabal's conditionals, decided for Linux on x86-64.

use rustc_hash::FxHashMap;

use super::bounds::scan_range;
use super::fields::Item;
use super::scanner::Scanner;
use crate::project::problem::Problem;
use crate::version::GhcVersion;
use crate::version::Range;

/// Flag names are in lower case.
pub type Flags = FxHashMap<String, bool>;

#[derive(Clone, Copy)]
pub struct Environment<'e> {
    pub ghc: GhcVersion,
    pub flags: &'e Flags,
}

/// Follows a chain of `if`, `elif` and `else` along a list of items.
#[derive(Default)]
pub struct Branches {
    /// Whether the chain so far has no branch that holds.
    open: bool,
}

impl Branches {
    /// Whether a branch is taken; `None` for any other item.
    pub fn takes(&mut self, item: &Item, environment: Environment<'_>, problems: &mut Vec<Problem>) -> Option<bool> {
        item.body.as_ref()?;
        let mut holds = || {
            let mut scanner = Scanner::new(&item.value);
            environment.disjunction(&mut scanner).filter(|_| scanner.is_done()).unwrap_or_else(|| {
                problems.push(Problem::unreadable(item.line, "condition", &item.value));
                false
            })
        };
        let (reached, holds) = match item.name.as_str() {
            "if" => (true, holds()),
            "elif" => (self.open, holds()),
            "else" => (self.open, true),
            _ => return None,
        };
        self.open = reached && !holds;
        Some(reached && holds)
    }
}

impl Environment<'_> {
    fn disjunction(self, scanner: &mut Scanner<'_>) -> Option<bool> {
        let mut any = false;
        loop {
            let mut all = self.negation(scanner)?;
            while scanner.eat("&&") {
                all &= self.negation(scanner)?;
            }
            any |= all;
            if !scanner.eat("||") {
                return Some(any);
            }
        }
    }

    fn negation(self, scanner: &mut Scanner<'_>) -> Option<bool> {
        let mut negated = false;
        while scanner.eat("!") {
            negated = !negated;
        }
        let test = scanner.name().to_lowercase();
        let holds = match test.as_str() {
            "true" => true,
            "false" => false,
            _ => {
                scanner.expect("(")?;
                scanner.closed(|inside| self.test(&test, inside))?
            }
        };
        Some(holds != negated)
    }

    fn test(self, test: &str, scanner: &mut Scanner<'_>) -> Option<bool> {
        if test.is_empty() {
            return self.disjunction(scanner);
        }
        let name = scanner.name().to_lowercase();
        match test {
            "os" => Some(name == "linux"),
            "arch" => Some(name == "x86_64"),
            "flag" => self.flags.get(&name).copied(),
            "impl" => {
                let range = if scanner.sees(")") { Range::any() } else { scan_range(scanner)? };
                Some(name == "ghc" && range.contains(&self.ghc.parts()))
            }
            _ => None,
        }
    }
}
