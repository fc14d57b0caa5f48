//! What the built-in facts of a library prove, given what the project says about its version.

use crate::project::Project;

/// A missing constructor at line 3, and a catch-all after all constructors at line 11.
const JSON: &str = "\
module M where
import Data.Aeson
partial (Object _) = 0
partial (Array _) = 1
total (Object _) = 0
total (Array _) = 1
total (String _) = 2
total (Number _) = 3
total (Bool _) = 4
total Null = 5
total _ = 6
";

const MISSING: &str = "M.hs:3 incomplete-patterns";
const REDUNDANT: &str = "M.hs:11 overlapping-patterns";

fn project(depends: &str, module: &str, other_files: &[(&str, &str)]) -> Project {
    let package = format!(
        "cabal-version: 2.4\nname: p\nversion: 1\nlibrary\n  exposed-modules: M\n  build-depends: base, {depends}\n  default-language: Haskell2010\n"
    );
    Project::new(&[&[("p.cabal", package.as_str()), ("M.hs", module)], other_files].concat())
}

/// The findings, and then the line and cause of each undecided match.
fn verdicts(project: &Project, arguments: &str) -> Vec<String> {
    let run = project.run(&format!("--format json {arguments}"));
    let json = run.json();
    let undecided = json["undecided"].as_array().unwrap().iter();
    let undecided = undecided.map(|one| format!("{} {}", one["start"]["line"], one["cause"].as_str().unwrap()));
    run.findings().into_iter().chain(undecided).collect()
}

#[test]
fn the_facts_prove_as_much_as_the_project_says_about_the_version() {
    let (pinned, allowed) = (vec![MISSING, REDUNDANT], vec![MISSING, "5 library-version"]);
    let other = vec!["3 library-version", "5 library-version"];
    let freeze = |version: &str| ("cabal.project.freeze", format!("constraints: any.aeson =={version}\n"));
    let stack = |snapshot: &str| ("stack.yaml", format!("resolver: {snapshot}\n"));
    let nothing = || ("README", String::new());
    for (depends, (file, text), expected) in [
        ("aeson", nothing(), &allowed),
        ("aeson >= 2.1 && < 2.3", nothing(), &allowed),
        ("aeson == 2.1.2.1", nothing(), &pinned),
        ("aeson < 2", nothing(), &other),
        ("aeson ^>= 2.2", nothing(), &other),
        ("aeson", freeze("2.1.2.1"), &pinned),
        ("aeson", freeze("2.1.3.0"), &allowed),
        ("aeson", freeze("2.1.1.0"), &other),
        ("aeson", stack("lts-22.43"), &pinned),
        ("aeson", stack("lts-18.28"), &other),
        ("aeson", stack("lts-24.3"), &other),
        ("aeson", stack("nightly-2023-08-01"), &allowed),
    ] {
        let project = project(depends, JSON, &[(file, &text)]);
        assert_eq!(verdicts(&project, ""), *expected, "{depends} with {text}");
    }
}

#[test]
fn a_repeated_clause_is_redundant_in_any_version_but_one_after_a_sole_constructor_is_not() {
    let module = "module M where\nimport Network.HTTP.Types\nf (Status _ _) = 0\nf _ = 1\ng (Status _ _) = 0\ng (Status _ _) = 1\n";
    assert_eq!(verdicts(&project("http-types", module, &[]), ""), ["M.hs:6 overlapping-patterns", "3 library-version"]);
}

#[test]
fn cpp_sees_the_version_that_the_facts_are_of() {
    let module = "{-# LANGUAGE CPP #-}\nmodule M where\nimport Data.These\nf (This _) = 0\nf (That _) = 1\n#if !MIN_VERSION_these(2,0,0)\nf (These _ _) = 2\n#endif\n";
    assert_eq!(verdicts(&project("these", module, &[]), ""), [""; 0]);
}

#[test]
fn a_package_is_used_only_if_the_component_depends_on_it() {
    assert_eq!(verdicts(&project("other-json", JSON, &[]), ""), ["3 module-not-found", "5 module-not-found"]);
    assert_eq!(verdicts(&Project::new(&[("M.hs", JSON)]), ""), [MISSING, "5 library-version"]);
}

#[test]
fn a_type_that_another_package_passes_on_keeps_the_trust_of_its_own() {
    let module =
        "module M where\nimport Yesod.Core\nf (Object _) = 0\ng GetMethod = 0\ndata M = GetMethod | PostMethod\n";
    let own = "M.hs:4 incomplete-patterns";
    assert_eq!(verdicts(&project("yesod-core", module, &[]), ""), [MISSING, own]);
    let constraint = [("cabal.project", "packages: .\nconstraints: aeson < 2\n")];
    assert_eq!(verdicts(&project("yesod-core", module, &constraint), ""), [own, "3 library-version"]);
}

#[test]
fn an_update_of_a_qualified_field_blames_the_package_of_that_field() {
    let module = "module M where\nimport Data.These\nimport qualified Data.Aeson as J\no = J.defaultOptions {J.omitNothingFields = True}\n";
    let run = project("these, aeson < 2", module, &[]).run("--format json");
    assert!(run.json()["undecided"][0]["message"].as_str().is_some_and(|message| message.contains("aeson")), "{run}");
}

#[test]
fn a_type_is_wrong_only_if_the_version_is_pinned() {
    let module = "{-# LANGUAGE PatternSynonyms #-}\nmodule M where\nimport Data.Aeson\npattern N :: Int -> Value\npattern N n = Bool n\n";
    let errors = |depends: &str| verdicts(&project(depends, module, &[]), "").len();
    assert_eq!([errors("aeson == 2.1.2.1"), errors("aeson"), errors("aeson < 2")], [1, 0, 0]);
}

#[test]
fn the_constructors_of_ghcs_libraries_follow_the_compiler() {
    let module = "\
module M where
import Data.Graph
import System.Directory
folder XdgData = 0
folder XdgConfig = 1
folder XdgCache = 2
component (AcyclicSCC _) = 0
component (NECyclicSCC _) = 1
compatible (AcyclicSCC _) = 0
compatible (CyclicSCC _) = 1
";
    let project = project("containers, directory", module, &[]);
    assert_eq!(verdicts(&project, "--ghc-version 9.10"), ["M.hs:4 incomplete-patterns"]);
    assert_eq!(verdicts(&project, "--ghc-version 9.2"), ["7 library-version"]);
}

#[test]
fn the_complete_sets_of_ghcs_libraries_follow_their_versions() {
    let module =
        "{-# LANGUAGE PatternSynonyms #-}\nmodule M where\nimport GHC.TypeLits\nf :: SNat n -> ()\nf SNat = ()\n";
    assert_eq!(verdicts(&project("text", module, &[]), "--ghc-version 9.6"), ["M.hs:5 incomplete-patterns"]);
    assert_eq!(verdicts(&project("text", module, &[]), "--ghc-version 9.8"), [""; 0]);
    let module = "{-# LANGUAGE PatternSynonyms #-}\nmodule M where\nimport Data.Text\nf (_ :< _) = 0\ng Empty = 0\ng (_ :> _) = 1\n";
    assert_eq!(verdicts(&project("text >= 2.1.2", module, &[]), ""), [MISSING.replace('3', "4")]);
}

#[test]
fn an_orphan_instance_holds_only_where_it_is_imported() {
    let module = |import: &str| {
        format!(
            "{{-# LANGUAGE PatternSynonyms, ViewPatterns #-}}\nmodule M where\n{import}\npattern S :: String -> (Int -> Int)\npattern S text <- (show -> text)\n"
        )
    };
    assert_eq!(verdicts(&project("text", &module("import Text.Show.Functions ()"), &[]), ""), [""; 0]);
    assert_eq!(verdicts(&project("text", &module(""), &[]), "").len(), 1);
}
