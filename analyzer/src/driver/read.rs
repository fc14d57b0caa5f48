//! From one file to its module, and the reasons for which a file is not checked.

use std::path::Path;
use std::sync::Arc;

use super::outcome::Refusal;
use super::overlay::Overlay;
use super::trees::Trees;
use crate::facts::Skipped;
use crate::files::FileSystem;
use crate::project::{Unit, Workspace};
use crate::resolve::module::{OwnedModule, SourceModule, Syntax};
use crate::source::{self, Preprocessing};
use crate::syntax::MAX_NESTING;
use crate::syntax::error::SyntaxErrorKind;
use crate::syntax::extensions::Extensions;

#[derive(Clone, Copy)]
pub struct Reader<'r> {
    pub workspace: &'r Workspace<'r>,
    pub files: &'r Overlay<'r>,
    pub trees: &'r Trees,
}

impl Reader<'_> {
    /// Decodes, preprocesses and parses a file. Its imports are not followed yet.
    pub fn read(self, unit: &Arc<Unit>, path: &Path) -> Result<OwnedModule, Refusal> {
        let suffix = path.extension().and_then(|suffix| suffix.to_str()).unwrap_or_default();
        let tools = [("hsc", "hsc2hs"), ("x", "alex"), ("y", "happy"), ("ly", "happy"), ("chs", "c2hs")];
        if let Some((_, tool)) = tools.into_iter().find(|&(other, _)| other == suffix) {
            return Err(Refusal::Skipped(Skipped::Preprocessor(tool.to_owned())));
        }
        // Only the workspace can read inside an archive.
        let bytes = self.files.read_module(path).or_else(|_| self.workspace.read(path)).map_err(failed)?;
        let options = Preprocessing {
            extensions: &unit.extensions,
            ghc_options: &unit.ghc_options,
            defines: &unit.defines,
            include_folders: &unit.include_folders,
            ghc_version: unit.ghc_version,
            package_version: &|name| unit.package_version(name),
        };
        let file = source::decode(bytes).map_err(failed)?;
        let text = source::prepare(path, file, &options, self.workspace).map_err(failed)?;
        let preprocessor = text.preprocessor.clone().map(Skipped::Preprocessor);
        if let Some(reason) = preprocessor.or_else(|| text.error_directive.clone().map(Skipped::ErrorDirective)) {
            return Err(Refusal::Skipped(reason));
        }
        let extensions = Extensions::from_flags(text.extensions.iter().map(String::as_str));
        Ok(OwnedModule::new(self.trees.parse(path, text, extensions), |contents| {
            let Syntax { parsed, interface } = contents.tree.borrow_dependent();
            SourceModule {
                interface,
                path: path.to_owned(),
                unit: unit.clone(),
                text: &contents.text,
                parsed,
                imports: Vec::new(),
                is_boot: suffix.ends_with("-boot"),
                is_stray: self.workspace.is_stray(unit, path),
                implementation: None,
            }
        }))
    }
}

fn failed(error: impl ToString) -> Refusal {
    Refusal::Failed(error.to_string())
}

/// Why a module is not checked, though it was read and others can import it.
pub fn reason_not_to_check(source: &SourceModule<'_>) -> Option<Refusal> {
    let missing_extension = source.parsed.errors.iter().find_map(|error| match error.kind {
        SyntaxErrorKind::MissingExtension { extension, .. } => Some(extension),
        _ => None,
    });
    Some(match (source.text.missing_includes.first(), missing_extension) {
        _ if !source.unit.builds(&source.path) => Refusal::Skipped(Skipped::NotBuilt),
        _ if source.parsed.too_deep => Refusal::Failed(format!("it nests more than {MAX_NESTING} levels deep")),
        (_, Some(extension)) if source.is_stray => Refusal::Skipped(Skipped::Stray(extension)),
        (Some(include), _) if !source.parsed.errors.is_empty() => {
            Refusal::Skipped(Skipped::MissingInclude(include.clone()))
        }
        _ => return None,
    })
}
