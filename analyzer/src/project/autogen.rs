//! The modules that cabal writes for each package, as far as an importer can tell.

use std::path::{Path, PathBuf};

/// Where their files seem to lie. No such folder exists.
const FOLDER: &str = "<written by cabal>";

const PATHS: &str = "
version :: Version
version = undefined
getBinDir, getLibDir, getDynLibDir, getDataDir, getLibexecDir, getSysconfDir :: IO FilePath
getBinDir = undefined
getLibDir = undefined
getDynLibDir = undefined
getDataDir = undefined
getLibexecDir = undefined
getSysconfDir = undefined
getDataFileName :: FilePath -> IO FilePath
getDataFileName = undefined
";

const PACKAGE_INFO: &str = "
version :: Version
version = undefined
name, synopsis, copyright, homepage, license :: String
name = undefined
synopsis = undefined
copyright = undefined
homepage = undefined
license = undefined
";

pub(super) fn path_of(module: &str) -> Option<PathBuf> {
    declarations(module).map(|_| Path::new(FOLDER).join(format!("{module}.hs")))
}

pub(super) fn text_at(path: &Path) -> Option<String> {
    let module = path.strip_prefix(FOLDER).ok()?.file_stem()?.to_str()?;
    Some(format!("module {module} where\nimport Prelude\nimport Data.Version (Version){}", declarations(module)?))
}

fn declarations(module: &str) -> Option<&'static str> {
    let kinds = [("Paths_", PATHS), ("PackageInfo_", PACKAGE_INFO)];
    kinds.into_iter().find(|(prefix, _)| module.starts_with(prefix)).map(|(_, declarations)| declarations)
}
