//! Where cabal keeps the source archives of packages.

use std::path::{Path, PathBuf};

use crate::paths;

/// The caches that exist, best guess first.
pub fn find() -> Vec<PathBuf> {
    let variable = |name: &str| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    find_with(&variable)
}

fn find_with(variable: &dyn Fn(&str) -> Option<PathBuf>) -> Vec<PathBuf> {
    let home = |rest: &str| variable("HOME").map(|home| home.join(rest));
    let cabal_in = |folder: Option<PathBuf>| folder.map(|folder| folder.join("cabal"));
    let roots = [variable("CABAL_DIR"), home(".cabal"), cabal_in(variable("APPDATA"))];
    let xdg_config = cabal_in(variable("XDG_CONFIG_HOME").or_else(|| home(".config")));
    let xdg_cache =
        cabal_in(variable("XDG_CACHE_HOME").or_else(|| variable("LOCALAPPDATA")).or_else(|| home(".cache")));

    let mut caches: Vec<PathBuf> = variable("CABAL_CONFIG").as_deref().and_then(configured_cache).into_iter().collect();
    let homes = roots.into_iter().map(|root| (root.clone(), root));
    for (config_folder, cache_folder) in homes.chain([(xdg_config, xdg_cache)]) {
        caches.extend(config_folder.and_then(|folder| configured_cache(&folder.join("config"))));
        caches.extend(cache_folder.map(|folder| folder.join("packages")));
    }
    let mut found = Vec::new();
    for cache in caches {
        if !found.contains(&cache) && cache.is_dir() {
            found.push(cache);
        }
    }
    found
}

/// The `remote-repo-cache` of one of cabal's configuration files.
fn configured_cache(config: &Path) -> Option<PathBuf> {
    let source = paths::read_text(config, config).ok()?;
    source.text.lines().rev().find_map(|line| {
        let (key, value) = line.split_once(':')?;
        key.trim_end().eq_ignore_ascii_case("remote-repo-cache").then(|| value.trim().trim_matches('"').into())
    })
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn configured_caches_come_before_the_usual_ones() {
        let home = tempfile::tempdir().unwrap();
        let expected = ["my cache", "dir/packages", ".cabal/packages", ".cache/cabal/packages"]
            .map(|folder| home.path().join(folder));
        for folder in &expected {
            fs::create_dir_all(folder).unwrap();
        }
        let config = format!("remote-repo-cache: {}\r\n-- remote-repo-cache: /\r\n", expected[0].display());
        fs::write(home.path().join("dir/config"), config).unwrap();
        let variable = |name: &str| match name {
            "HOME" => Some(home.path().to_owned()),
            "CABAL_DIR" => Some(home.path().join("dir")),
            _ => None,
        };
        assert_eq!(find_with(&variable), expected);
    }
}
