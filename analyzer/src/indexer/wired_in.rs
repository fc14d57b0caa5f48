//! The declarations that GHC holds itself, such as `Bool`, `Maybe` and all of `GHC.Prim`. No interface file has them,
//! but GHCi prints them in the same notation. Only the built-in facts need this, so it is written for their compiler.

use super::compiler::{Compiler, PRINTING_FLAGS};
use super::declarations::{ABSTRACT, Converter};
use super::error::IndexError;
use super::interface::{Interface, add_line};
use super::notation::{is_operator, with_usual_home};
use super::summary::{ModuleSummary, declared_by};
use crate::library::text::{ExportKind, split_qualifier};

pub const PRIMITIVES: &str = "GHC.Prim";

/// Marks a type that is primitive, unlifted and inhabited.
const UNLIFTED: &str = " :: GHC.Prim.TYPE";

/// Adds what a module exports as its own but does not declare.
pub fn complete(compiler: &Compiler, summary: &mut ModuleSummary) -> Result<(), IndexError> {
    let is_primitive = summary.name == PRIMITIVES;
    let own = summary.exports.iter().filter_map(|export| export.split(['{', '|']).next());
    let mut missing: Vec<String> = own.filter(|it| split_qualifier(it).0.is_none()).map(str::to_owned).collect();
    missing.retain(|name| !summary.declared.contains_key(name.as_str()) && name.starts_with(|c| c != '(' && c != '['));
    missing.retain(|name| with_usual_home(name).is_none_or(|home| split_qualifier(home).0 == Some(&summary.name)));
    if missing.is_empty() && !is_primitive {
        return Ok(());
    }
    let browsed = ask(compiler, &[format!(":browse {}", summary.name)])?;
    let mut interface = Interface::default();
    browsed.lines().for_each(|line| add_line(&mut interface.entries, line));
    let module = summary.name.clone();
    let converter = Converter::new(&module, &interface);
    for entry in &interface.entries {
        let Some(mut lines) = converter.declare(entry, &|name| split_qualifier(name).0 == Some(&module)) else {
            continue;
        };
        let Some((name, declared)) = declared_by(&lines.join("\n")).into_iter().flatten().next() else { continue };
        let is_type = declared.kind == ExportKind::Type;
        if is_primitive {
            summary.exports.insert(if is_type { summary.exports.len() } else { 0 }, name.to_owned());
            let is_unlifted = lines.len() > 1 && !lines[0].ends_with("-> GHC.Types.Type");
            lines
                .last_mut()
                .filter(|_| is_type)
                .into_iter()
                .for_each(|line| *line += if is_unlifted { UNLIFTED } else { ABSTRACT });
        } else if name == "Coercible" {
            // It is shown with a primitive superclass of the same name.
            lines.splice(1.., ["class Coercible a b".to_owned()]);
        }
        if is_primitive || missing.iter().any(|it| it == name) {
            summary.add(entry.line, Some(lines));
        }
    }
    if module == "GHC.Types" {
        summary.add("List", Some(vec!["type List :: Type -> Type".to_owned(), "type List = []".to_owned()]));
    }
    if is_primitive {
        let infix = summary.exports.iter().filter(|name| is_operator(name) || *name == "seq");
        let described = ask(compiler, &infix.map(|name| format!(":info {module}.{name}")).collect::<Vec<_>>())?;
        summary.add_fixities(described.lines().filter(|line| line.starts_with("infix")));
    }
    Ok(())
}

/// With nothing in scope, GHCi qualifies each name by the module that defines it.
fn ask(compiler: &Compiler, commands: &[String]) -> Result<String, IndexError> {
    let flags = ["-ignore-dot-ghci", "-XNoImplicitPrelude", "-XMagicHash", "-fprint-redundant-promotion-ticks"];
    let commands = commands.iter().flat_map(|command| ["-e", command]);
    compiler.run(flags.into_iter().chain(PRINTING_FLAGS).chain(commands))
}
