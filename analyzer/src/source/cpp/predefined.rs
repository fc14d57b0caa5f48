//! The macros that gcc, GHC and Cabal supply. The platform is always x86-64 Linux, so that results are the same
//! everywhere.
//!
//! They are made on demand, since a file uses few of them.

use crate::source::options::{Build, Preprocessing};
use crate::version::{GhcVersion, Version, is_tied_to_compiler};

/// What gcc can be asked in a condition, as in `#if __has_include("config.h")`.
const OPERATORS: [&str; 6] = [
    "__has_include",
    "__has_include_next",
    "__has_attribute",
    "__has_builtin",
    "__has_c_attribute",
    "__has_cpp_attribute",
];

#[derive(Clone, Copy)]
pub(super) struct Predefined<'p> {
    pub options: &'p Preprocessing<'p>,
    /// Another compiler than that of `options`, to see whether it would make a difference.
    pub other_compiler: Option<GhcVersion>,
}

#[inline]
pub(super) fn may_define(name: &str) -> bool {
    matches!(
        name.as_bytes(),
        [b'_', b'_', ..]
            | [b'M', b'I', b'N', ..]
            | [b'V', b'E', b'R', ..]
            | [b'C', b'U', b'R', ..]
            | [b'T', b'O', b'O', ..]
            | [b'l' | b'x', _, _, _, _, b'_' | b'4', ..]
    )
}

impl Predefined<'_> {
    /// What would follow the name in its `#define`.
    pub fn definition(self, name: &str) -> Option<String> {
        let ghc @ GhcVersion { major, minor, patch } = self.compiler();
        Some(match name {
            "__GLASGOW_HASKELL__" => (u64::from(major) * 100 + u64::from(minor)).to_string(),
            "__GLASGOW_HASKELL_FULL_VERSION__" | "__IO_MANAGER_MIO__" if ghc.series() < [9, 0] => return None,
            "__GLASGOW_HASKELL_FULL_VERSION__" => format!("\"{ghc}\""),
            "__GLASGOW_HASKELL_PATCHLEVEL1__" => patch.to_string(),
            "__GLASGOW_HASKELL_PATCHLEVEL2__" | "__COUNTER__" | "__INCLUDE_LEVEL__" => "0".to_owned(),
            "MIN_VERSION_GLASGOW_HASKELL" => "(a,b,c,d) ((a)*100+(b) < __GLASGOW_HASKELL__ \
                || (a)*100+(b) == __GLASGOW_HASKELL__ && ((c) < __GLASGOW_HASKELL_PATCHLEVEL1__ \
                || (c) == __GLASGOW_HASKELL_PATCHLEVEL1__ && (d) <= __GLASGOW_HASKELL_PATCHLEVEL2__))"
                .to_owned(),
            "linux_HOST_OS" | "linux_BUILD_OS" | "x86_64_HOST_ARCH" | "x86_64_BUILD_ARCH" => "1".to_owned(),
            "__GLASGOW_HASKELL_TH__" | "__IO_MANAGER_MIO__" | "__GHCVERSION_H__" | "__SSE__" | "__SSE2__" => {
                "1".to_owned()
            }
            "__ASSEMBLER__" | "__STDC_HOSTED__" => "1".to_owned(),
            // No result may depend on the day of the run, or on where the files lie.
            "__DATE__" | "__TIME__" | "__TIMESTAMP__" | "__BASE_FILE__" | "__FILE_NAME__" => "\"unknown\"".to_owned(),
            _ if OPERATORS.contains(&name) => "(a) 0".to_owned(),
            _ => return self.component_definition(name).or_else(|| self.version_definition(name)),
        })
    }

    /// Whether a real build may well define the name otherwise than `definition` does.
    pub fn is_guess(self, name: &str) -> bool {
        match self.version_macro(name) {
            Some(VersionMacro { is_tool: true, subject, .. }) => self.tool_version(subject).is_none(),
            Some(VersionMacro { subject, .. }) => self.package_version(subject).is_none() && !self.knows_all_packages(),
            None if name.starts_with("CURRENT_") => {
                names_component(name) && matches!(self.options.build, Build::Unknown)
            }
            None => (OPERATORS.contains(&name) && name != "__has_include") || self.follows_code_generation(name),
        }
    }

    /// Whether a condition may call the name as a macro, though it is not defined here. That is so for a package that
    /// another choice of flags depends on, and wherever a set-up script runs.
    pub fn may_be_called(self, name: &str) -> bool {
        self.version_macro(name).is_some() || matches!(self.options.build, Build::Cabal(build) if !build.is_simple)
    }

    /// `VERSION_MAJOR` is more likely the project's own macro than that of a package called `MAJOR`.
    fn version_macro(self, name: &str) -> Option<VersionMacro<'_>> {
        VersionMacro::parse(name).filter(|VersionMacro { is_test, subject, .. }| {
            *is_test || subject.contains(|c: char| c.is_ascii_lowercase()) || self.package_version(subject).is_some()
        })
    }

    fn compiler(self) -> GhcVersion {
        self.other_compiler.unwrap_or(self.options.ghc_version)
    }

    fn knows_all_packages(self) -> bool {
        matches!(self.options.build, Build::Cabal(build) if !build.may_define_more)
    }

    fn package_version(self, package: &str) -> Option<Version> {
        let version = (self.options.package_version)(package)?;
        let name = self.other_compiler.map(|_| package.replace('_', "-")).filter(|name| is_tied_to_compiler(name));
        name.and_then(|name| self.compiler().boot_library(&name)).or(Some(version))
    }

    /// Cabal defines a version for each tool that it finds. Only those that come with GHC are known.
    fn tool_version(self, tool: &str) -> Option<Version> {
        let is_known = matches!(tool, "ghc" | "ghc_pkg" | "runghc") && matches!(self.options.build, Build::Cabal(_));
        is_known.then(|| self.compiler().parts().to_vec())
    }

    fn component_definition(self, name: &str) -> Option<String> {
        let Build::Cabal(build) = self.options.build else { return None };
        let version = || written(&self.package_version(&build.package.replace('-', "_")).unwrap_or(vec![0]));
        match name {
            "CURRENT_PACKAGE_VERSION" => Some(format!("\"{}\"", version())),
            "CURRENT_PACKAGE_KEY" if !build.is_library => None,
            _ => names_component(name).then(|| format!("\"{}-{}-inplace\"", build.package, version())),
        }
    }

    /// A package or tool whose version is a guess is taken to be present and recent.
    fn version_definition(self, name: &str) -> Option<String> {
        let VersionMacro { is_tool, is_test, subject } = self.version_macro(name)?;
        let known = if is_tool { self.tool_version(subject) } else { self.package_version(subject) };
        let version =
            known.or_else(|| (is_tool || matches!(self.options.build, Build::Unknown)).then(|| vec![9999]))?;
        if !is_test {
            return Some(format!("\"{}\"", written(&version)));
        }
        let [x, y, z] = [0, 1, 2].map(|index| version.get(index).copied().unwrap_or(0));
        Some(format!("(a,b,c) ((a) < {x} || (a) == {x} && (b) < {y} || (a) == {x} && (b) == {y} && (c) <= {z})"))
    }

    /// Whether the macro tells how the code is compiled: with `-O`, `-fllvm`, `-mavx2` and the like.
    fn follows_code_generation(self, name: &str) -> bool {
        let has_option = |start: &str| self.options.ghc_options.iter().any(|option| option.starts_with(start));
        match name {
            "__GLASGOW_HASKELL_ASSERTS_IGNORED__" => self.compiler().series() >= [9, 10],
            "__GLASGOW_HASKELL_LLVM__" => has_option("-fllvm"),
            _ => {
                ["__SSE3", "__SSSE3", "__SSE4", "__AVX", "__FMA"].iter().any(|start| name.starts_with(start))
                    && ["-msse", "-mssse", "-mavx", "-mfma"].into_iter().any(has_option)
            }
        }
    }
}

/// `VERSION_text`, `MIN_VERSION_text`, `TOOL_VERSION_alex` or `MIN_TOOL_VERSION_alex`.
struct VersionMacro<'n> {
    is_tool: bool,
    is_test: bool,
    subject: &'n str,
}

impl VersionMacro<'_> {
    fn parse(name: &str) -> Option<VersionMacro<'_>> {
        let (is_test, rest) = name.strip_prefix("MIN_").map_or((false, name), |rest| (true, rest));
        let (is_tool, rest) = rest.strip_prefix("TOOL_").map_or((false, rest), |rest| (true, rest));
        let subject = rest.strip_prefix("VERSION_").filter(|subject| *subject != "GLASGOW_HASKELL")?;
        Some(VersionMacro { is_tool, is_test, subject })
    }
}

fn written(version: &[u32]) -> String {
    version.iter().map(u32::to_string).collect::<Vec<String>>().join(".")
}

fn names_component(name: &str) -> bool {
    matches!(name, "CURRENT_PACKAGE_VERSION" | "CURRENT_PACKAGE_KEY" | "CURRENT_COMPONENT_ID")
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
