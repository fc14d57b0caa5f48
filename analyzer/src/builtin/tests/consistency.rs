//! The units, as our parser reads them, agree with their export lists and with each other.

use std::sync::LazyLock;

use bumpalo_herd::Herd;
use rustc_hash::FxHashSet;

use super::units;
use crate::builtin::{BuiltinId, ExportKind, extensions, find};
use crate::syntax::ast::{DataHead, Decl, DeclKind, Name, SynonymForm};
use crate::syntax::parse;

type Declared = FxHashSet<(BuiltinId, ExportKind, &'static str)>;

static DECLARED: LazyLock<Declared> = LazyLock::new(|| {
    let (herd, mut declared) = (Herd::new(), Declared::default());
    for unit in units() {
        let mut add = |kind: ExportKind, name: Name| {
            assert!(declared.insert((unit, kind, name.symbol.as_str())) || kind == ExportKind::Field, "{name:?} twice");
        };
        collect(parse(unit.source(), extensions(), &herd.get()).module.decls, &mut add);
    }
    declared
});

fn collect(decls: &[Decl], add: &mut impl FnMut(ExportKind, Name)) {
    for decl in decls {
        match decl.kind {
            DeclKind::Signature(names, _) => names.iter().for_each(|name| add(ExportKind::Value, *name)),
            DeclKind::Alias(head, _) => add(ExportKind::Type, head.name),
            DeclKind::Family(family) => add(ExportKind::Type, family.head.name),
            DeclKind::Class(class) => {
                add(ExportKind::Type, class.head.name);
                collect(class.members, add);
            }
            DeclKind::Data(data) => {
                if let DataHead::Declaration(head) = data.head {
                    add(ExportKind::Type, head.name);
                }
                for constructor in data.constructors {
                    add(ExportKind::Value, constructor.name);
                    for name in constructor.fields.iter().filter_map(|field| field.name) {
                        add(ExportKind::Field, name);
                    }
                }
            }
            DeclKind::Synonym(synonym) => {
                add(ExportKind::Value, synonym.name);
                if synonym.form == SynonymForm::Record {
                    synonym.parameters.iter().for_each(|name| add(ExportKind::Field, *name));
                }
            }
            _ => {}
        }
    }
}

#[test]
fn every_line_parses_as_one_declaration() {
    let herd = Herd::new();
    for unit in units() {
        let source = unit.source();
        let parsed = parse(source, extensions(), &herd.get());
        assert!(parsed.errors.is_empty() && !parsed.too_deep, "{}: {:?}", unit.name(), parsed.errors);
        assert_eq!(parsed.module.decls.len(), source.lines().count(), "{}", unit.name());
        for (decl, line) in parsed.module.decls.iter().zip(source.lines()) {
            assert!(!matches!(decl.kind, DeclKind::Broken(_) | DeclKind::Other | DeclKind::Splice(_)), "{line}");
        }
    }
}

#[test]
fn every_export_and_its_parent_are_declared_in_their_homes() {
    for export in units().flat_map(BuiltinId::exports) {
        assert!(DECLARED.contains(&(export.home, export.kind, export.name)), "{export:?}");
        if let Some((home, parent)) = export.parent {
            assert!(DECLARED.contains(&(home, ExportKind::Type, parent)), "{export:?}");
        }
    }
}

#[test]
fn every_capitalised_or_qualified_name_is_declared() {
    for unit in units() {
        for line in unit.source().lines() {
            let unescaped = line.replace("\\\"", "");
            let outside_strings = unescaped.split('"').step_by(2);
            for word in outside_strings.flat_map(|text| text.split(|c| " ()[]{},;`".contains(c))) {
                let word = word.trim_start_matches(['!', '\'']);
                if word.starts_with(char::is_uppercase) && word != "COMPLETE" {
                    assert!(is_declared(unit, word), "{word} in {}: {line}", unit.name());
                }
            }
        }
    }
}

fn is_declared(unit: BuiltinId, word: &str) -> bool {
    // An operator may hold dots too, so try every split.
    let qualified = word.match_indices('.').filter_map(|(dot, _)| Some((find(&word[..dot])?, dot + 1)));
    qualified.chain([(unit, 0)]).any(|(home, start)| {
        let declared: &FxHashSet<(BuiltinId, ExportKind, &str)> = &DECLARED;
        [ExportKind::Type, ExportKind::Value].into_iter().any(|kind| declared.contains(&(home, kind, &word[start..])))
    })
}
