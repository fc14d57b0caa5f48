//! The built-in facts are whole, and agree with themselves.

use crate::library::file::IndexFile;
use crate::library::text::{self, ExportKind, InstanceLine};
use crate::library::{BOOT_PACKAGES, Index, boot_module};
use crate::version::GhcVersion;

fn text_of(module: &str) -> &'static str {
    boot_module(module).and_then(|module| module.text()).unwrap_or_else(|| panic!("no module {module}"))
}

/// The home of an export, and its parent.
fn export(from: &str, kind: ExportKind, name: &str) -> Option<(&'static str, Option<&'static str>)> {
    let group = text::exports(text_of(from)).find(|group| group.kind == kind && group.names().any(|it| it == name))?;
    Some((group.home, group.parent.map(|(_, parent)| parent)))
}

#[track_caller]
fn assert_declares(module: &str, declaration: &str) {
    assert!(text_of(module).lines().any(|line| line == declaration), "{module} lacks `{declaration}`");
}

#[test]
fn the_file_is_intact_and_is_for_the_default_compiler() {
    let file = IndexFile::read(include_bytes!("../../../libraries/built-in.index").to_vec()).unwrap();
    assert!(file.texts().all(|(_, _, text)| text.is_some()));
    assert!(file.texts().eq(Index::BUILT_IN.file().texts()), "the build script unpacks it otherwise");
    assert_eq!(Index::BUILT_IN.compiler(), GhcVersion::DEFAULT);
    assert!(BOOT_PACKAGES.is_sorted() && BOOT_PACKAGES.iter().all(|name| Index::BUILT_IN.package(name).is_some()));
}

#[test]
fn modules_know_their_package_and_visibility() {
    let describe = |name: &str| boot_module(name).map(|module| (module.package().name(), module.is_exposed()));
    assert_eq!(describe("Prelude"), Some(("base", true)));
    assert_eq!(describe("Data.OldList"), Some(("base", false)));
    assert_eq!(describe("GHC.Prim"), Some(("ghc-prim", true)));
    // template-haskell has a hidden module of the same name.
    assert_eq!(describe("System.FilePath"), Some(("filepath", true)));
    for absent in ["", "Data", "data.list", "Data.List ", "Control.Lens"] {
        assert_eq!(describe(absent), None);
    }
}

#[test]
fn exports_lead_to_the_defining_module() {
    assert_eq!(export("Prelude", ExportKind::Value, "Just"), Some(("GHC.Maybe", Some("Maybe"))));
    assert_eq!(export("Prelude", ExportKind::Type, "Maybe"), Some(("GHC.Maybe", None)));
    assert_eq!(export("Prelude", ExportKind::Value, "-"), Some(("GHC.Num", Some("Num"))));
    assert_eq!(export("Data.Monoid", ExportKind::Field, "getSum"), Some(("Data.Semigroup.Internal", Some("Sum"))));
    assert_eq!(export("GHC.Exts", ExportKind::Type, "Item"), Some(("GHC.IsList", Some("IsList"))));
    assert_eq!(text::declarations(text_of("Prelude")), "");
}

#[test]
fn data_sequence_bundles_its_synonyms_and_has_two_complete_sets() {
    let home = "Data.Sequence.Internal";
    for name in ["Empty", ":<|", ":|>"] {
        assert_eq!(export("Data.Sequence", ExportKind::Value, name), Some((home, Some("Seq"))));
    }
    assert_eq!(export("Data.Sequence", ExportKind::Value, "Seq"), None);
    assert_declares(home, "pattern (:<|) :: a -> Seq a -> Seq a");
    assert_declares(home, "pattern a :<| b = _");
    assert_declares(home, "infixr 5 :<|");
    assert_declares(home, "{-# COMPLETE (:<|), Empty #-}");
    assert_declares(home, "{-# COMPLETE (:|>), Empty #-}");
    assert!(Index::BUILT_IN.modules_with_set_member(":|>").any(|module| module.name() == home));
}

#[test]
fn primitive_abstract_and_empty_types_differ() {
    assert_declares("GHC.Prim", "data Int# :: GHC.Prim.TYPE");
    assert_declares("GHC.Prim", "data RealWorld :: GHC.Prim.CONSTRAINT");
    assert_declares("GHC.Base", "data Void");
}

#[test]
fn instances_are_kept_with_their_package() {
    let lines = Index::BUILT_IN.package("base").unwrap().instances().unwrap().lines();
    let items: Vec<&str> =
        lines.filter_map(InstanceLine::read).filter(|it| it.name == "Item").map(|it| it.declaration).collect();
    assert!(items.iter().any(|declaration| declaration.ends_with("Item [a] = a")), "{items:?}");
}
