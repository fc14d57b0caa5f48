//! Guesses which of a unit's dependencies holds a module that was not found.

use super::libraries::Provider;
use super::unit::Unit;

impl Unit {
    /// The dependency with neither sources nor facts at hand whose name fits the module's best, if any fits.
    ///
    /// It only words the remedy for an undecided match. No verdict rests on it.
    pub fn likeliest_package(&self, module: &str) -> Option<&str> {
        let absent = self.libraries.list.iter().filter(|library| matches!(library.provider, Provider::Absent));
        let names = absent.map(|library| library.name.package.as_str());
        best_fit(names.filter(|name| self.selection().package(name).is_none()), module)
    }
}

/// Most packages are named after parts of their modules' names, as `tasty-hunit` is after `Test.Tasty.HUnit`.
fn best_fit<'p>(packages: impl Iterator<Item = &'p str>, module: &str) -> Option<&'p str> {
    let parts: Vec<String> = module.split('.').map(str::to_lowercase).collect();
    let joined = parts.concat();
    let fit = |package: &'p str| {
        let name = package.to_lowercase();
        let is_named = |word: &&str| {
            let singular = word.strip_suffix('s').unwrap_or(word);
            parts.iter().any(|part| part == word || part == singular) || word.len() > 3 && joined.contains(singular)
        };
        let (named, others): (Vec<&str>, Vec<&str>) = name.split('-').partition(is_named);
        let letters: usize = named.iter().map(|word| word.len()).sum();
        // `data` or `text` alone says little.
        let is_telling = others.is_empty() || named.iter().any(|word| !COMMON_PARTS.contains(word));
        is_telling.then_some((others.is_empty(), letters, std::cmp::Reverse(others.len()), package))
    };
    packages.filter_map(fit).max().map(|(.., package)| package)
}

/// Words that begin the names of modules in any number of packages.
const COMMON_PARTS: [&str; 10] =
    ["class", "control", "core", "data", "monad", "network", "system", "test", "text", "types"];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_module_goes_to_the_package_that_is_named_after_it() {
        let packages =
            ["tasty", "tasty-hunit", "data-default", "http-client-tls", "cereal", "polysemy-zoo", "singletons"];
        let fit = |module: &str| best_fit(packages.into_iter(), module);
        assert_eq!(fit("Test.Tasty"), Some("tasty"));
        assert_eq!(fit("Test.Tasty.HUnit"), Some("tasty-hunit"));
        assert_eq!(fit("Network.HTTP.Client.TLS"), Some("http-client-tls"));
        assert_eq!(fit("Data.Singletons.Decide"), Some("singletons"));
        assert_eq!(fit("Polysemy.Fresh"), Some("polysemy-zoo"));
        assert_eq!(fit("Data.Serialize"), None);
    }
}
