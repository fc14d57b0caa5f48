mod accepted;
mod limits;
mod literals;
mod rejected;
mod shapes;
mod skipping;
mod versions;

use bumpalo_herd::Herd;

use super::ast::{Completeness, Decl, DeclKind, Expr};
use super::extensions::Extensions;
use super::{Parsed, parse};

/// `flags` are separated by spaces.
fn with_parsed<R>(flags: &str, text: &str, inspect: impl FnOnce(Parsed<'_>) -> R) -> R {
    let herd = Herd::new();
    inspect(parse(text, Extensions::from_flags(flags.split(' ')), &herd.get()))
}

/// Inspects the declarations of a text that must have no errors.
#[track_caller]
fn with_decls<R>(flags: &str, text: &str, inspect: impl FnOnce(&[Decl<'_>]) -> R) -> R {
    with_parsed(flags, text, |parsed| {
        assert!(parsed.errors.is_empty() && !parsed.too_deep, "{:?} in\n{text}", parsed.errors);
        inspect(parsed.module.decls)
    })
}

/// The first right-hand side of a function.
fn body<'a>(decl: &Decl<'a>) -> Expr<'a> {
    let DeclKind::Function(function) = decl.kind else { panic!("not a function: {decl:?}") };
    function.clauses[0].rhs.guarded[0].body
}

/// A word for each declaration: `f/2` for a function of two clauses, `f/2!` if it has a broken third, `!f` for
/// any other broken declaration, else its variant.
fn outline(decls: &[Decl<'_>]) -> String {
    let word = |decl: &Decl<'_>| match decl.kind {
        DeclKind::Function(function) if function.completeness == Completeness::Broken => {
            format!("{}/{}!", function.name.symbol, function.clauses.len())
        }
        DeclKind::Function(function) => format!("{}/{}", function.name.symbol, function.clauses.len()),
        DeclKind::Broken(name) => format!("!{}", name.map_or("", |name| name.symbol.as_str())),
        DeclKind::Instance(_, members) => format!("Instance[{}]", outline(members)),
        DeclKind::Class(class) => format!("Class[{}]", outline(class.members)),
        kind => format!("{kind:?}").split('(').next().unwrap().to_owned(),
    };
    decls.iter().map(word).collect::<Vec<String>>().join(" ")
}
