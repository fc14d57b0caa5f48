//! From one file to its module, and the reasons for which a file is not checked.

use std::path::Path;
use std::sync::Arc;

use super::outcome::Refusal;
use super::overlay::Overlay;
use super::trees::Trees;
use crate::facts::{ModuleFacts, Skipped};
use crate::files::FileSystem;
use crate::project::{Unit, Workspace};
use crate::resolve::module::{OwnedModule, SourceModule, Syntax};
use crate::source::{self, Generator, Prepared, Preprocessing, SourceError};
use crate::syntax::error::SyntaxErrorKind;
use crate::syntax::extensions::Extensions;
use crate::syntax::{Bodies, MAX_NESTING};

/// The name of the file that text on standard input stands for, if it is given none.
pub const STANDARD_INPUT: &str = "<stdin>.hs";

#[derive(Clone, Copy)]
pub struct Reader<'r> {
    pub workspace: &'r Workspace<'r>,
    pub files: &'r Overlay<'r>,
    pub trees: &'r Trees,
}

impl Reader<'_> {
    /// Decodes, preprocesses and parses a file. Its imports are not followed yet.
    pub fn read(self, unit: &Arc<Unit>, path: &Path, bodies: Bodies) -> Result<OwnedModule, Refusal> {
        // Only the workspace can read inside an archive.
        let bytes = self.files.read_module(path).or_else(|_| self.workspace.read(path));
        let bytes = bytes.map_err(|error| Refusal::Failed(error.to_string()))?;
        let file = source::decode(bytes).map_err(|error| self.unusable(unit, path, &error))?;
        let unit = self.workspace.unit_of_script(unit, path, &file.text).unwrap_or_else(|| unit.clone());
        let options = Preprocessing {
            extensions: &unit.extensions,
            ghc_options: &unit.ghc_options,
            defines: &unit.defines,
            include_folders: &unit.include_folders,
            ghc_version: unit.ghc_version,
            other_ghc_versions: &unit.other_ghc_versions,
            package_version: &|name| unit.package_version(name),
            build: unit.build(),
        };
        let text = source::prepare(path, file, &options, self.workspace);
        let text = text.map_err(|error| self.unusable(&unit, path, &error))?;
        if let Some(reason) = reason_not_to_parse(&text) {
            return Err(Refusal::Skipped(reason));
        }
        let mut extensions = Extensions::for_ghc(unit.ghc_version, text.extensions.iter().map(String::as_str));
        extensions.has_dot_plugin =
            source::plugins(unit.ghc_options.iter().chain(&text.file_options)).contains(&"RecordDotPreprocessor");
        Ok(OwnedModule::new(self.trees.parse(path, text, extensions, bodies), |contents| {
            let Syntax { parsed, interface, .. } = contents.tree.borrow_dependent();
            SourceModule {
                interface,
                path: path.to_owned(),
                is_stray: self.workspace.is_stray(&unit, path, interface.name.as_str()),
                unit,
                text: &contents.text,
                parsed,
                with_bodies: &contents.with_bodies,
                imports: Vec::new(),
                is_boot: path.extension().is_some_and(|suffix| suffix == "hs-boot" || suffix == "lhs-boot"),
                implementation: None,
            }
        }))
    }

    /// A file that gives no code is a failure only if it would have been checked.
    fn unusable(self, unit: &Unit, path: &Path, error: &SourceError) -> Refusal {
        match Generator::of(path) {
            Some(generator) => Refusal::Skipped(Skipped::Preprocessor(generator.name().to_owned())),
            None if !unit.builds(path) => Refusal::Skipped(Skipped::NotBuilt),
            None if self.workspace.is_stray(unit, path, "") && self.workspace.damaged_package_file(path).is_none() => {
                Refusal::Skipped(Skipped::StrayAndBroken)
            }
            None => Refusal::Failed(error.to_string()),
        }
    }
}

fn reason_not_to_parse(text: &Prepared) -> Option<Skipped> {
    match (&text.preprocessor, &text.error_directive, text.generator) {
        // Its `#error` most likely comes from a C header that was not read.
        (.., Some(_)) => None,
        _ if text.is_stub() => Some(Skipped::Stub),
        (Some(program), ..) => Some(Skipped::Preprocessor(program.clone())),
        (None, error, None) => error.clone().map(Skipped::ErrorDirective),
    }
}

/// Why a module is not checked, though it was read and others can import it.
pub fn reason_not_to_check(workspace: &Workspace<'_>, source: &SourceModule<'_>) -> Option<Refusal> {
    if let Some(generator) = source.text.generator {
        return Some(Refusal::Skipped(Skipped::Preprocessor(generator.name().to_owned())));
    }
    let missing_extension = source.parsed.errors.iter().find_map(|error| match error.kind {
        SyntaxErrorKind::MissingExtension { extension, .. } => Some(extension),
        _ => None,
    });
    let skipped = reason_to_skip(workspace, source, missing_extension);
    // What the package file lost may be the very line that lists the module, or that turns the extension on.
    if (skipped.is_some() || missing_extension.is_some())
        && let Some(package_file) = workspace.damaged_package_file(&source.path)
    {
        let name = package_file.file_name().unwrap_or_default().display();
        return Some(Refusal::Failed(format!("it cannot be checked, because its {name} could not be read in full")));
    }
    let too_deep = || Refusal::Failed(format!("it nests more than {MAX_NESTING} levels deep"));
    skipped.map(Refusal::Skipped).or_else(|| source.parsed.too_deep.then(too_deep))
}

/// An error says that GHC rejects code which the project builds. A file that no component lists is most likely test
/// data or out of date, so its errors are not reported.
pub fn reason_not_to_report(source: &SourceModule<'_>, facts: &ModuleFacts) -> Option<Refusal> {
    let has_errors = !facts.syntax_errors.is_empty() || !facts.found.rejections.is_empty();
    let is_unbuilt = source.is_stray && source.unit.project_root().is_some() && !is_standard_input(source);
    (has_errors && is_unbuilt).then_some(Refusal::Skipped(Skipped::StrayAndBroken))
}

/// Such text is there to be checked, whatever folder pslint runs in.
fn is_standard_input(source: &SourceModule<'_>) -> bool {
    source.path.ends_with(STANDARD_INPUT)
}

fn reason_to_skip(
    workspace: &Workspace<'_>,
    source: &SourceModule<'_>,
    missing: Option<&'static str>,
) -> Option<Skipped> {
    let (text, errors) = (source.text, &source.parsed.errors);
    if !source.unit.builds(&source.path) {
        return Some(Skipped::NotBuilt);
    }
    let is_broken = !text.problems.is_empty() || errors.iter().any(|error| !text.is_guessed(error.span));
    let is_stray = (is_broken || missing.is_some())
        && !is_standard_input(source)
        && (source.is_stray || workspace.is_beside_packages(&source.unit, &source.path));
    match (text.missing_includes.first(), missing) {
        (_, Some(extension)) if is_stray => Some(Skipped::Stray(extension)),
        (Some(include), _) if !errors.is_empty() => Some(Skipped::MissingInclude(include.clone())),
        _ => is_stray.then_some(Skipped::StrayAndBroken),
    }
}
