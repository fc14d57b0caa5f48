//! What GHC prints, and the Haskell that an index keeps of it.

use super::interface::Interface;
use super::summary::{Declared, ModuleSummary};
use super::{Wanted, exports, installed};
use crate::library::text::ExportKind;
use crate::version::Range;

/// `entries` are separated by empty lines. `rest` follows them at the margin.
fn summary(exports: &str, entries: &str, rest: &str) -> ModuleSummary {
    let indented = |text: &str| text.lines().map(|line| format!("  {line}\n")).collect::<String>();
    let entries: String = entries.split("\n\n").map(|entry| format!("{:032}\n{}", 0, indented(entry))).collect();
    let text = format!("interface M 9066\nexports:\n{}orphans:\n{entries}{rest}\ntrusted: none\n", indented(exports));
    ModuleSummary::new("M", &Interface::read(&text, "M").unwrap())
}

#[track_caller]
fn assert_becomes(printed: &str, expected: &str) {
    let summary = summary("f\n#.", &printed.replace("TYPE_", "GHC.Types.Type"), "");
    assert_eq!(summary.left_out, [""; 0]);
    assert_eq!(summary.lines().join("\n").replace("GHC.Types.Type", "TYPE_"), expected);
}

#[test]
fn a_signature_keeps_only_what_cannot_be_inferred() {
    assert_becomes("f :: forall a b. a %1 -> P.Proxy @{TYPE_} b\n[Arity: 1]", "f :: a -> P.Proxy b");
    assert_becomes("f :: forall b a. a -> b", "f :: forall b a. a -> b");
    assert_becomes("f :: forall {k} (a :: k). P.Proxy @{k} a", "f :: forall {k} (a :: k). P.Proxy a");
    assert_becomes("f :: T \"a (\" '(' ((':) @K a ('[] @K))", "f :: T \"a (\" '(' ( '(:) a ( '[]))");
    assert_becomes("(#.) :: (# #) -> (TypeError ...)", "( #. ) :: (# #) -> (GHC.TypeError.TypeError _)");
    assert_becomes("f1 :: a\n\n$wf :: a\n\nprivate :: a", "");
}

#[test]
fn each_way_of_printing_an_unpacked_field_means_strict() {
    assert_becomes("data T = A {-# UNPACK #-}I.Int | B {-# UNPACK #-} !I.Int", "data T = A !I.Int | B !I.Int");
    assert_becomes(
        "data T\n  = A {x :: ! {-# UNPACK #-}(N:Fd[0]\n     ; N:CInt[0])Fd,\n     y :: Y}",
        "data T = A {x :: !Fd, y :: Y}",
    );
}

#[test]
fn a_kind_is_kept_unless_it_is_the_default() {
    assert_becomes("type T :: TYPE_ -> TYPE_\ndata T a", "data T a");
    assert_becomes(
        "type T :: Type -> Type\ntype T = O.Maybe :: Type -> Type",
        "type T :: TYPE_ -> TYPE_\ntype T = O.Maybe",
    );
    assert_becomes(
        "type role G nominal nominal\ntype G :: forall k. k -> TYPE_\ndata G @k a where\n  G :: G @B.Bool 'B.True",
        "type G :: forall k. k -> TYPE_\ndata G a where { G :: G @B.Bool 'B.True }",
    );
}

#[test]
fn families_and_classes_lose_what_is_not_haskell() {
    assert_becomes("type family F a = r | r -> a open", "type family F a = result | result -> a");
    assert_becomes(
        "type family Not a where = r | r -> a\n    Not 'A = 'B\n  forall b. Not b = 'A\n  axiom D:R:Not",
        "type family Not a = result | result -> a where { Not 'A = 'B; Not b = 'A }",
    );
    assert_becomes(
        "class C a where\n  type family F a open\n    Default: a\n  m :: forall b. a -> b\n  default m :: a\n  {-# MINIMAL m #-}",
        "class C a where { type F a; m :: a -> b }",
    );
}

#[test]
fn the_matcher_gives_the_arity_of_a_synonym_and_the_builder_its_direction() {
    let matcher = |on_success: &str| format!("$mP :: forall {{r}}. T -> ({on_success} -> r) -> ((# #) -> r) -> r\n\n");
    assert_becomes(&(matcher("A") + "pattern P :: A -> B -> C"), "pattern P :: A -> B -> C\npattern P a1 <- _");
    assert_becomes(&(matcher("(# #)") + "$bP :: T\n\npattern P :: T"), "pattern P :: T\npattern P = _");
}

#[test]
fn a_record_synonym_is_kept_only_if_its_fields_are_shown() {
    let selector = "f :: T -> A\nRecSel Right pattern P :: A -> T";
    let shown = format!("{selector}\n  pattern P {{f}}\n\npattern P :: A -> T\npattern P {{f}}");
    assert_becomes(&shown, "pattern P :: A -> T\npattern P { f } <- _");
    assert_becomes(&format!("{selector}\n\npattern P :: A -> T"), "f :: T -> A");
}

#[test]
fn instances_are_found_through_their_dictionaries_and_axioms() {
    let entries = "$fEq(,) :: forall a. C.Eq a => C.Eq (a, a)\n\naxiom D:R:<> :: forall a. O.<> @B.Bool a U = a\n\ntype U :: Type\ndata U";
    let summary =
        summary("", entries, "instance [orphan] C.Eq [(,)] = $fEq(,)\nfamily instance O.<> [.], [U] = D:R:<>");
    let instances: Vec<_> = summary.instances.iter().map(|it| (&*it.name, it.is_orphan, &*it.declaration)).collect();
    assert_eq!(
        instances,
        [("Eq", true, "instance C.Eq a => C.Eq (a, a)"), ("<>", false, "type instance (O.<>) @B.Bool a U = a")]
    );
}

#[test]
fn what_does_not_parse_is_left_out_and_counted() {
    let summary = summary("", "data T = (\n\ndata U = U ::\n\ndata V", "instance C [T] = $fAbsent");
    assert_eq!((summary.lines(), summary.left_out.len()), (vec!["data V"], 3));
}

#[test]
fn the_declarations_tell_types_from_values_and_fields() {
    let entries = "data P\n\ndata Q\n\npattern P :: P\n\ndata (:<|) = C {x :: P}";
    let summary = summary("P\nf\nP\nQ\n:<|{C x}\nO.T|{O.A y}", entries, "");
    let lookup = |home: &str, name: &str| match (home, name) {
        ("O", "y") => vec![Declared { kind: ExportKind::Field, parent: Some("T") }],
        ("M", _) => summary.declared.get(name).cloned().unwrap_or_default(),
        _ => Vec::new(),
    };
    let expected = [
        "field M M :<| x",
        "field O O T y",
        "type M - - :<| P Q",
        "value M - - P f",
        "value M M :<| C",
        "value O O T A",
    ];
    assert_eq!(exports::lines(&summary, &lookup), expected.map(|line| format!("-- export {line}\n")).concat());
}

#[test]
fn a_package_is_taken_at_the_build_that_its_users_were_built_against() {
    let unit = |id: &str, rest: &str| {
        let (name, version) = id.split_once('-').unwrap();
        format!("name: {name}\nversion: {version}\nid: {id}\n{rest}")
    };
    let user = unit("user-1", "depends: lib-1\nexposed-modules: A, B from lib-1:C\nimport-dirs: \"C:\\\\a b\\233\"\n");
    let units = installed::read_dump(&[unit("lib-2", ""), unit("lib-1", ""), user].join("---\n")).unwrap();
    assert_eq!(units[2].reexports, [("B".to_owned(), "lib-1".to_owned(), "C".to_owned())]);
    assert_eq!(units[2].import_folders, ["C:\\a bé"]);
    let chosen = |names: &[&str], exposed: &[String]| {
        let wanted = |&name: &&str| Wanted { name: name.to_owned(), allowed: Range::any(), is_optional: false };
        let chosen = installed::choose(&units, exposed, &names.iter().map(wanted).collect::<Vec<_>>());
        chosen.map(|(chosen, _)| chosen["lib"][0].id.clone()).unwrap_or_else(|error| error.to_string())
    };
    assert_eq!(chosen(&["lib"], &[]), "lib-2");
    assert_eq!(chosen(&["lib", "user"], &[]), "lib-1");
    assert!(chosen(&["lib", "user"], &["lib-2".to_owned()]).contains("two versions of lib"));
}
