mod consistency;

use super::*;

fn units() -> impl Iterator<Item = BuiltinId> {
    (0..count() as u32).map(BuiltinId)
}

fn module(name: &str) -> BuiltinId {
    find(name).unwrap_or_else(|| panic!("no module {name}"))
}

fn export(from: &str, kind: ExportKind, name: &str) -> Export {
    let found = module(from).exports().find(|export| export.kind == kind && export.name == name);
    found.unwrap_or_else(|| panic!("{from} does not export {name}"))
}

#[track_caller]
fn assert_declares(unit: BuiltinId, declaration: &str) {
    assert!(unit.source().lines().any(|line| line == declaration), "{} lacks `{declaration}`", unit.name());
}

#[test]
fn every_unit_is_found_by_its_name_in_its_own_table() {
    for unit in units() {
        let lookup = if (unit.0 as usize) < MODULE_COUNT { find } else { find_instances };
        assert_eq!(lookup(unit.name()), Some(unit));
    }
    for absent in ["", "Data", "data.list", "Data.List ", "Control.Lens", "Eq"] {
        assert_eq!(find(absent), None);
    }
    assert_eq!(find_instances("Prelude"), None);
}

#[test]
fn modules_know_their_package_and_visibility() {
    let describe = |name: &str| (module(name).package(), module(name).is_exposed());
    assert_eq!(describe("Prelude"), ("base", true));
    assert_eq!(describe("Data.OldList"), ("base", false));
    assert_eq!(describe("GHC.Prim"), ("ghc-prim", true));
    // template-haskell has a hidden module of the same name.
    assert_eq!(describe("System.FilePath"), ("filepath", true));
    assert_eq!((GHC_VERSION.major, GHC_VERSION.minor), (9, 6));
}

#[test]
fn every_export_has_a_known_kind_home_and_parent() {
    for line in units().flat_map(BuiltinId::export_lines) {
        assert!(read_exports(line).into_iter().flatten().next().is_some(), "{line}");
    }
}

#[test]
fn exports_lead_to_the_defining_module() {
    let maybe = module("GHC.Maybe");
    assert_eq!(export("Prelude", ExportKind::Value, "Just").home, maybe);
    assert_eq!(export("Prelude", ExportKind::Value, "Just").parent, Some((maybe, "Maybe")));
    assert_eq!(export("Prelude", ExportKind::Type, "Maybe").parent, None);
    assert_eq!(export("Prelude", ExportKind::Value, "-").parent, Some((module("GHC.Num"), "Num")));
    assert_eq!(export("Data.Monoid", ExportKind::Field, "getSum").home, module("Data.Semigroup.Internal"));
    assert_eq!(export("GHC.Exts", ExportKind::Type, "Item").parent, Some((module("GHC.IsList"), "IsList")));
    assert_eq!(module("Prelude").source(), "");
}

#[test]
fn data_sequence_bundles_its_synonyms_and_has_two_complete_sets() {
    let home = module("Data.Sequence.Internal");
    for name in ["Empty", ":<|", ":|>"] {
        assert_eq!(export("Data.Sequence", ExportKind::Value, name).parent, Some((home, "Seq")));
    }
    assert!(module("Data.Sequence").exports().all(|it| (it.kind, it.name) != (ExportKind::Value, "Seq")));
    assert_declares(home, "pattern (:<|) :: a -> Seq a -> Seq a");
    assert_declares(home, "pattern a :<| b = _");
    assert_declares(home, "infixr 5 :<|");
    assert_declares(home, "{-# COMPLETE (:<|), Empty #-}");
    assert_declares(home, "{-# COMPLETE (:|>), Empty #-}");
}

#[test]
fn primitive_abstract_and_empty_types_differ() {
    assert_declares(module("GHC.Prim"), "data Int# :: GHC.Prim.TYPE");
    assert_declares(module("GHC.Prim"), "data RealWorld :: GHC.Prim.CONSTRAINT");
    assert_declares(module("GHC.Base"), "data Void");
}

#[test]
fn strictness_equalities_and_variable_order_are_kept() {
    assert_declares(module("Data.Complex"), "data Complex a = (:+) !a !a");
    assert_declares(module("Data.Type.Equality"), "data (:~:) a b where { Refl :: (:~:) a a }");
    assert_declares(module("GHC.Base"), "map :: (a -> b) -> [a] -> [b]");
    assert_declares(module("GHC.Base"), "($) :: forall r a b. (a -> b) -> a -> b");
}

#[test]
fn instances_are_grouped_by_name_across_packages() {
    let equality = find_instances("Eq").unwrap();
    assert_declares(equality, "instance GHC.Classes.Eq a => GHC.Classes.Eq [a]");
    assert_declares(equality, "instance GHC.Classes.Eq Data.Text.Internal.Text");
    assert_declares(find_instances("Item").unwrap(), "type instance GHC.IsList.Item [a] = a");
    assert!(!equality.is_exposed());
    assert_eq!(equality.exports().count(), 0);
}
