//! What the analyzer found out about a module. Spans refer to the decoded file on disk.
//!
//! Names, types, patterns and values are Haskell text, written with names that are in scope where there are any.

mod coverage;
mod edits;
mod errors;
mod hover;
mod synonyms;

use std::sync::Arc;

use std::path::PathBuf;

pub use coverage::*;
pub use edits::*;
pub use errors::*;
pub use hover::*;
pub use synonyms::*;

use crate::source::SourceFile;
use crate::span::Span;
use crate::symbol::Symbol;
use crate::syntax::error::SyntaxError;
use crate::version::GhcVersion;

#[derive(Debug)]
pub struct ModuleFacts {
    pub name: String,
    pub source: Arc<SourceFile>,
    pub ghc_options: GhcOptions,
    pub comments: Vec<Span>,
    pub declarations: Vec<Declaration>,
    /// Text that CPP left out.
    pub inactive: Vec<Span>,
    /// The version of GHC that was assumed for want of a named one, if another could give other verdicts.
    pub assumed_ghc: Option<GhcVersion>,
    pub syntax_errors: Vec<SyntaxError>,
    pub found: Found,
}

/// How GHC would be run on a module.
#[derive(Clone, Debug)]
pub struct GhcOptions {
    pub version: GhcVersion,
    /// The component's `ghc-options`.
    pub package: Vec<String>,
    /// The words of the file's `OPTIONS_GHC` pragmas.
    pub file: Vec<String>,
}

/// The results of the checks proper.
#[derive(Debug, Default)]
pub struct Found {
    pub decided_matches: usize,
    pub undecided: Vec<Undecided>,
    pub incomplete: Vec<Incomplete>,
    pub unreachable: Vec<Unreachable>,
    pub shadowed: Vec<Shadowed>,
    /// The patterns under redundant bangs.
    pub redundant_bangs: Vec<Span>,
    pub partial_selectors: Vec<PartialSelector>,
    pub refutable_binds: Vec<RefutableBind>,
    pub wildcards: Vec<Wildcard>,
    pub rejections: Vec<Rejection>,
    pub unsigned: Vec<Unsigned>,
    pub unsound_sets: Vec<UnsoundSet>,
    pub crash_sites: Vec<CrashSite>,
    pub unusable_sets: Vec<UnusableSet>,
    pub missing_sets: Vec<MissingSet>,
    pub broken_builders: Vec<BrokenBuilder>,
    pub looping_builders: Vec<LoopingBuilder>,
    pub suspicious_bundles: Vec<SuspiciousBundle>,
    pub partial_bundles: Vec<PartialBundle>,
    pub unexported_synonyms: Vec<UnexportedSynonyms>,
    pub synonyms: Vec<SynonymDescription>,
}

/// A declaration at the top level, or a member of a class or instance.
#[derive(Clone, Debug)]
pub struct Declaration {
    pub span: Span,
    /// What it defines, or gives a signature to. Members follow their class or instance.
    pub name: Option<Symbol>,
}

/// A place in another file.
#[derive(Clone, Debug)]
pub struct Remote {
    pub path: PathBuf,
    /// Lines and columns count from 1, columns in characters.
    pub start: (u32, u32),
    pub end: (u32, u32),
}

#[derive(Clone, Debug)]
pub enum Place {
    Here(Span),
    Remote(Remote),
    /// A built-in module, by name, or the configuration.
    Library(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Skipped {
    /// Input to another tool, named here: `hsc2hs`, `alex`, `happy`, or the program after `-pgmF`.
    Preprocessor(String),
    /// It does not parse without this header or macro, which is not at hand.
    MissingInclude(String),
    /// An `#error` directive, with its text.
    ErrorDirective(String),
    /// It belongs to no component of its project, and needs this extension, which it does not switch on.
    Stray(&'static str),
    /// It belongs to no component of its project, and GHC would reject it.
    StrayAndBroken,
    /// It holds only the pragma by which a tool such as `hspec-discover` writes the module. Nobody needs to be told.
    Stub,
    /// Its package lists it only under a condition that does not hold.
    NotBuilt,
}
