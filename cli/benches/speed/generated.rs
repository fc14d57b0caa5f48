//! A cabal package of any size, which GHC compiles and in which pslint finds nothing.

use std::path::{Path, PathBuf};
use std::{fs, io};

/// Declarations whose names end in `{N}`, and which use those of an earlier section, whose names end in `{M}`.
const SECTION: &str = include_str!("section.hs.in");

/// Each module imports some of the layer below, so the depth of imports does not grow with the package.
const LAYERS: usize = 12;
const MAX_SECTIONS: usize = 4;

const HEADER: &str = "\
import Control.Monad (forM_, unless, when)
import Data.IORef
import Data.List (intercalate, sortOn)
import Data.Map.Strict (Map)
import qualified Data.Map.Strict as Map
import Data.Maybe (mapMaybe)
";

/// Writes about so many lines. Returns the path of a module in the top layer.
pub fn write(folder: &Path, lines: usize) -> io::Result<PathBuf> {
    let lines_per_module = SECTION.lines().count() * (1 + MAX_SECTIONS) / 2 + HEADER.lines().count() + MAX_SECTIONS;
    let count = lines.div_ceil(lines_per_module).max(1);
    let width = count.div_ceil(LAYERS);
    let name = |module: usize| format!("Layer{}.Orders{module}", module / width);
    let path = |module: usize| folder.join(format!("src/{}.hs", name(module).replace('.', "/")));
    for module in 0..count {
        let (mut imports, mut sections) = (String::new(), String::new());
        for section in 0..=module % MAX_SECTIONS {
            let mut used = module;
            if let Some(below) = (module / width).checked_sub(1) {
                used = below * width + (module + section * section) % width;
                imports += &format!("import {}\n", name(used));
            }
            sections += &SECTION.replace("{N}", &format!("{module}x{section}")).replace("{M}", &format!("{used}x0"));
        }
        fs::create_dir_all(folder.join(format!("src/Layer{}", module / width)))?;
        let pragma = "{-# LANGUAGE DeriveFunctor, LambdaCase, PatternSynonyms, RecordWildCards #-}";
        fs::write(path(module), format!("{pragma}\nmodule {} where\n\n{HEADER}{imports}{sections}", name(module)))?;
    }
    let modules: String = (0..count).map(|module| format!("    {}\n", name(module))).collect();
    let description = format!(
        "cabal-version: 2.4\nname: orders\nversion: 1.0\n\nlibrary\n  default-language: Haskell2010\n  \
         hs-source-dirs: src\n  build-depends: base, containers\n  exposed-modules:\n{modules}"
    );
    fs::write(folder.join("orders.cabal"), description)?;
    Ok(path(count - 1))
}
