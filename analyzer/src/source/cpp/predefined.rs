//! The macros that GHC and Cabal supply. The platform is always x86-64 Linux, so that results are the same everywhere.
//!
//! They are made on demand, since a file uses few of them.

use crate::source::Preprocessing;
use crate::version::GhcVersion;

#[inline]
pub(super) fn may_define(name: &str) -> bool {
    matches!(
        name.as_bytes(),
        [b'_', b'_', ..] | [b'M', b'I', b'N', ..] | [b'V', b'E', b'R', ..] | [b'l' | b'x', _, _, _, _, b'_' | b'4', ..]
    )
}

/// What would follow the name in its `#define`.
pub(super) fn definition(name: &str, options: &Preprocessing<'_>) -> Option<String> {
    let GhcVersion { major, minor, patch } = options.ghc_version;
    Some(match name {
        "__GLASGOW_HASKELL__" => (u64::from(major) * 100 + u64::from(minor)).to_string(),
        "__GLASGOW_HASKELL_FULL_VERSION__" => format!("\"{major}.{minor}.{patch}\""),
        "__GLASGOW_HASKELL_PATCHLEVEL1__" => patch.to_string(),
        "__GLASGOW_HASKELL_PATCHLEVEL2__" => "0".to_owned(),
        "MIN_VERSION_GLASGOW_HASKELL" => "(a,b,c,d) ((a)*100+(b) < __GLASGOW_HASKELL__ \
            || (a)*100+(b) == __GLASGOW_HASKELL__ && ((c) < __GLASGOW_HASKELL_PATCHLEVEL1__ \
            || (c) == __GLASGOW_HASKELL_PATCHLEVEL1__ && (d) <= __GLASGOW_HASKELL_PATCHLEVEL2__))"
            .to_owned(),
        "linux_HOST_OS"
        | "linux_BUILD_OS"
        | "x86_64_HOST_ARCH"
        | "x86_64_BUILD_ARCH"
        | "__GLASGOW_HASKELL_TH__"
        | "__IO_MANAGER_MIO__"
        | "__SSE__"
        | "__SSE2__"
        | "__ASSEMBLER__"
        | "__STDC_HOSTED__" => "1".to_owned(),
        _ => return package_definition(name, options),
    })
}

fn package_definition(name: &str, options: &Preprocessing<'_>) -> Option<String> {
    if let Some(package) = name.strip_prefix("VERSION_") {
        let numbers: Vec<String> = (options.package_version)(package)?.iter().map(u32::to_string).collect();
        return Some(format!("\"{}\"", numbers.join(".")));
    }
    let version = match name.strip_prefix("MIN_VERSION_") {
        Some(package) => (options.package_version)(package),
        None if name.starts_with("MIN_TOOL_VERSION_") => None,
        None => return None,
    };
    let Some(version) = version else { return Some("(a,b,c) 1".to_owned()) };
    let [x, y, z] = [0, 1, 2].map(|index| version.get(index).copied().unwrap_or(0));
    Some(format!("(a,b,c) ((a) < {x} || (a) == {x} && (b) < {y} || (a) == {x} && (b) == {y} && (c) <= {z})"))
}

/// Whether the name tests the version of a package that is not known. The guess is that it is present and recent.
pub(super) fn is_of_unknown_package(name: &str, options: &Preprocessing<'_>) -> bool {
    let package = match name.strip_prefix("MIN_VERSION_") {
        Some("GLASGOW_HASKELL") => None,
        Some(package) => Some(package),
        // `VERSION_MAJOR` is more likely the project's own macro.
        None => name.strip_prefix("VERSION_").filter(|rest: &&str| rest.contains(|c: char| c.is_ascii_lowercase())),
    };
    name.starts_with("MIN_TOOL_VERSION_") || package.is_some_and(|name| (options.package_version)(name).is_none())
}

/// Whether the name tells platforms or compilers apart, which no header of a project would define.
pub(super) fn names_platform(name: &str) -> bool {
    ["_HOST_OS", "_HOST_ARCH", "_BUILD_OS", "_BUILD_ARCH"].iter().any(|suffix| name.ends_with(suffix))
        || matches!(name, "__GHCJS__" | "__HUGS__" | "__MHS__" | "__NHC__" | "__HLINT__" | "__HADDOCK_VERSION__")
}

/// Whether the name has the form of a result of `configure`.
pub(super) fn names_configuration(name: &str) -> bool {
    ["HAVE_", "SIZEOF_", "ALIGNMENT_", "HTYPE_", "CONST_", "USE_"].iter().any(|prefix| name.starts_with(prefix))
}
