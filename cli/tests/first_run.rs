//! A fresh checkout, with no flags: what is read as its tools would read it, what is skipped, and what fails.

use crate::project::{CLEAN, INCOMPLETE, Project, UNSIGNED};

/// It needs `LambdaCase`, and then has one `incomplete-patterns`, on line 2.
const LAMBDA_CASE: &str = "module A where\nf = \\case True -> ()\n";

fn cabal(fields: &str) -> String {
    format!("name: p\nversion: 1.0\nlibrary\n  exposed-modules: A\n  build-depends: base\n  {fields}\n")
}

/// Whether `f`, whose last clause stands under the condition, is complete; `None` if that is undecided.
fn holds(package: &str, setup: Option<&str>, condition: &str) -> Option<bool> {
    let text = format!("{{-# LANGUAGE CPP #-}}\nmodule A where\n{INCOMPLETE}#if {condition}\nf False = 0\n#endif\n");
    let project = Project::new(&[("p.cabal", package), ("A.hs", &text), ("include/yes.h", "#define YES 1\n")]);
    setup.inspect(|setup| project.write("Setup.hs", setup));
    let run = project.run("--format json A.hs");
    let findings = run.findings();
    assert!(findings.iter().all(|finding| finding.ends_with("incomplete-patterns")), "{run}");
    (run.json()["summary"]["undecided_matches"] == 0).then_some(findings.is_empty())
}

#[test]
fn the_macros_of_gcc_ghc_and_cabal_are_defined() {
    let package = cabal("include-dirs: include");
    for (condition, expected) in [
        (
            "defined(CURRENT_PACKAGE_VERSION) && defined(CURRENT_PACKAGE_KEY) && defined(CURRENT_COMPONENT_ID)",
            Some(true),
        ),
        ("defined(TOOL_VERSION_ghc) && MIN_TOOL_VERSION_ghc(9,6,0) && MIN_TOOL_VERSION_ghc_pkg(9,0,0)", Some(true)),
        ("MIN_TOOL_VERSION_ghc(9,8,0)", Some(false)),
        ("!MIN_TOOL_VERSION_alex(3,0,0)", None),
        ("defined(MIN_VERSION_aeson) || defined(VERSION_aeson)", Some(false)),
        ("MIN_VERSION_aeson(2,0,0)", None),
        ("defined(__has_include) && !__has_include(\"yes.h\")", Some(false)),
        ("__has_include(<stdio.h>)", None),
    ] {
        assert_eq!(holds(&package, None, condition), expected, "{condition}");
    }
}

#[test]
fn every_option_reaches_the_preprocessor() {
    for fields in [
        "cpp-options: -include include/yes.h",
        "cpp-options: -iquote include -imacros yes.h",
        "cpp-options: -Wp,-DYES=1,-DOTHER",
        "ghc-options: -optP -D -optP YES",
        "ghc-options: -optP-include -optPinclude/yes.h",
    ] {
        assert_eq!(holds(&cabal(fields), None, "YES"), Some(true), "{fields}");
    }
    assert_eq!(holds(&cabal("cpp-options: -Ulinux_HOST_OS"), None, "defined(linux_HOST_OS)"), Some(false));
}

#[test]
fn a_build_script_may_define_any_macro() {
    let custom = format!("build-type: Custom\n{}", cabal(""));
    let (standard, own) = ("import Distribution.Simple\nmain = defaultMain", "import Our.Hooks\nmain = ourMain");
    assert_eq!(holds(&custom, Some(own), "defined(FAST)"), None);
    assert_eq!(holds(&custom, Some(own), "defined(mingw32_HOST_OS)"), Some(false));
    assert_eq!(holds(&custom, Some(standard), "defined(FAST)"), Some(false));
    assert_eq!(holds(&custom, Some(standard), "AT_LEAST(2,1)"), None);
    assert_eq!(holds(&format!("build-type: Configure\n{}", cabal("")), None, "HAVE_IT"), None);

    let simple = Project::new(&[("A.hs", "{-# LANGUAGE CPP #-}\n#if AT_LEAST(2,1)\n#endif\n")]);
    assert!(simple.run("--format short").stdout.contains("calls the macro `AT_LEAST`, which is not defined"));
}

#[test]
fn a_script_is_read_with_its_header() {
    for header in [
        "#!/usr/bin/env cabal\n{- cabal:\nbuild-depends: base\ndefault-extensions: LambdaCase\n-}",
        "{- cabal:\r\nghc-options: -XLambdaCase\r\n-}\r",
        "#!/usr/bin/env stack\n-- stack script --resolver lts-22.43 --ghc-options \"-Wall -XLambdaCase\"",
        "-- stack --snapshot=lts-22.43 script --ghc-options=-XLambdaCase --ghc-options -Werror=all",
        "{- stack runghc\n   --package text -- -XLambdaCase\n-}",
        "#!/usr/bin/env nix-shell\n#!nix-shell -i \"runghc -XLambdaCase\"",
    ] {
        let project = Project::new(&[("p.cabal", &cabal("")), ("tool.hs", &format!("{header}\n{LAMBDA_CASE}"))]);
        assert_eq!(project.findings(""), [format!("tool.hs:{} incomplete-patterns", header.lines().count() + 2)]);
    }
    let old = "{- cabal:\n-}\n{- project:\nwith-compiler: ghc-8.10.7\n-}\nat i = (!i)\n";
    Project::new(&[("tool.hs", old)]).run("").ends(0, "in 1 file");
}

#[cfg(unix)]
#[test]
fn a_linked_file_has_the_options_of_the_component_that_lists_the_link() {
    for (link, target) in [("p/src/A.hs", "../../common/A.hs"), ("p/src", "../common")] {
        let package = cabal("hs-source-dirs: src\n  default-extensions: LambdaCase");
        let project = Project::new(&[("p/p.cabal", &package), ("common/A.hs", LAMBDA_CASE)]);
        std::fs::create_dir_all(project.path(link).parent().unwrap()).unwrap();
        std::os::unix::fs::symlink(target, project.path(link)).unwrap();
        assert_eq!(project.run_in("p", "--format json").findings(), ["src/A.hs:2 incomplete-patterns"]);
        project.write("common/A.hs", "module A where\nf = (\n");
        assert_eq!(project.run_in("p", "--format json").findings(), ["src/A.hs:2 syntax-error"]);
    }
}

#[cfg(unix)]
#[test]
fn a_link_is_literate_if_its_own_name_says_so() {
    let package = |options: &str| format!("name: p\nversion: 1\nexecutable readme\n  main-is: README.lhs\n{options}");
    let readme = "Title\n\nSome prose (with a bracket.\n\n> one (Just n) = n\n";
    let project = Project::new(&[("p.cabal", &package("")), ("README.md", readme)]);
    std::os::unix::fs::symlink("README.md", project.path("README.lhs")).unwrap();
    assert_eq!(project.run("--format json").findings(), ["README.lhs:5 incomplete-patterns"]);
    project.write("p.cabal", package("  ghc-options: -pgmL markdown-unlit\n"));
    project.run("").ends(0, "markdown-unlit");
}

#[test]
fn a_file_that_nothing_builds_is_skipped_if_it_does_not_parse() {
    let project = Project::new(&[("p/p.cabal", &cabal("")), ("p/A.hs", CLEAN), ("p/data/bad.hs", "f = (\n")]);
    project.write("p/data/binary.hs", [0, 1, 2, 0, 0, 0, 255]);
    project.write("p/data/Stale.hs", "{-# LANGUAGE PatternSynonyms #-}\npattern Twice a = (a, a)\n");
    project.write("examples/bad.hs", "f = (\n");
    project.write("p/tests/golden/hello/hello.cabal", cabal("if ???"));
    project.write("p/tests/golden/hello/A.hs", "To be replaced.\n");
    project
        .run("")
        .ends(0, "Skipped 5 files, each because no component of its project lists it, and it does not compile");

    project.write("p/A.hs", "f = (\n");
    project.write("scratch/B.hs", "f = (\n");
    assert_eq!(project.reported(""), ["p/A.hs", "scratch/B.hs"]);
    project.write("cabal-ci.project", "packages: p\n");
    assert_eq!(project.reported(""), ["p/A.hs"]);
    let skeleton = "name: $NAME\nversion: 1\nexecutable app\n  main-is: Main.hs\n";
    Project::new(&[("p.cabal", skeleton), ("Main.hs", "import $MODULE\n")]).run("").ends(0, "Skipped Main.hs");
    let unbuildable = Project::new(&[("p.cabal", &cabal("buildable: False")), ("A.hs", "f = (\n")]);
    unbuildable.run("").ends(0, "Skipped A.hs");
    let piped = Project::new(&[("p.cabal", &cabal(""))]).pipe("f = (\n", "--format json -");
    assert_eq!(piped.findings(), ["<stdin>:1 syntax-error"]);
}

#[test]
fn a_package_file_that_leaves_a_module_unchecked_fails_the_run() {
    for (name, text) in [
        ("package.yaml", "default-extensions: [LambdaCase]\nlibrary:\n\tsource-dirs: ."),
        ("package.yaml", "defaults: someone/defaults@v1\nlibrary: {source-dirs: .}"),
        ("p.cabal", &cabal("import: extensions")),
        ("p.cabal", "name: p\nlibrary\n  if flag(missing)\n    exposed-modules: A"),
    ] {
        let project = Project::new(&[(name, text), ("A.hs", LAMBDA_CASE)]);
        project.run("").ends(2, &format!("A.hs: it cannot be checked, because its {name} could not be read in full"));
    }
    Project::new(&[("package.yaml", "library:\n\tx: y"), ("A.hs", CLEAN)]).run("").ends(0, "warning:");
}

#[test]
fn a_test_discovery_stub_is_not_worth_a_line() {
    let stub = "{-# OPTIONS_GHC -F -pgmF hspec-discover #-}\n-- Finds the tests.\n";
    let project = Project::new(&[("Spec.hs", stub), ("A.hs", CLEAN)]);
    assert!(!project.run("").stderr.contains("Spec.hs"));
    project.write("Spec.hs", format!("{stub}{CLEAN}"));
    project.run("").ends(0, "Skipped Spec.hs: it is input to hspec-discover");
}

#[test]
fn declarations_are_read_from_the_inputs_of_generators() {
    let user = "module A where\nimport Lexer\nimport C\nimport Paths_p\nf Open = version\ng (Mode _) Read = ()\nh (AlexPn _ _ _) = ()\n";
    let project = Project::new(&[
        ("p.cabal", &cabal("other-modules: Lexer C Paths_p")),
        ("A.hs", user),
        ("Lexer.x", "{\nmodule Lexer where\n}\n%wrapper \"posn\"\n:-\n\\{ { Open }\n{\ndata Token = Open | Close\n}\n"),
        (
            "C.hsc",
            "module C where\n#include <fcntl.h>\nnewtype Mode = Mode #{type mode_t}\ndata Access = Read | Write\n",
        ),
    ]);
    let run = project.run("--format json");
    assert_eq!(run.findings(), ["A.hs:5 incomplete-patterns", "A.hs:6 incomplete-patterns"]);
    assert_eq!(run.json()["summary"]["undecided_matches"], 0);
    assert_eq!(run.json()["skipped"].as_array().unwrap().len(), 2);
}

#[test]
fn a_broken_file_prints_its_first_few_errors() {
    let project = Project::new(&[("A.hs", &"f = )\n".repeat(200))]);
    assert_eq!(project.findings("").len(), 5);
    assert!(project.run("").stdout.contains("only the first 5 of this file's 200 syntax errors are shown"));
}

#[test]
fn fixes_leave_generated_files_alone() {
    for (comment, is_generated) in [
        ("-- Generated by protoc.", true),
        ("{- This file was automatically generated. -}", true),
        ("-- WARNING: DO NOT EDIT", true),
        ("{-# LINE 1 \"A.hsc\" #-}", true),
        ("-- | Checks the code that is generated by the back end.", false),
        ("-- | This module generates code.", false),
    ] {
        let text = format!("{comment}\n{UNSIGNED}");
        let project = Project::new(&[("A.hs", &text)]);
        let run = project.run("--fix");
        assert_eq!(project.read("A.hs") == text, is_generated, "{comment}");
        assert_eq!(run.stdout.contains("a tool writes this file"), is_generated, "{run}");
    }
}

#[test]
fn many_broken_files_suggest_exclude() {
    let project = Project::new(&[("src/Draft.hs", "f = (\n")]);
    for number in 1..=4 {
        assert!(!project.run("").stderr.contains("--exclude"));
        project.write(format!("my data/parser/{number}.hs"), "f = (\n");
    }
    project.run("").ends(
        1,
        "5 files have syntax errors. If they are not meant to compile, leave them out with --exclude 'my data/parser'",
    );
}

#[test]
fn a_listed_module_with_no_file_is_named_as_such() {
    let project = Project::new(&[
        ("p.cabal", &cabal("other-modules: Made")),
        ("A.hs", "module A where\nimport Made\nf One = ()\n"),
    ]);
    project.run("").ends(0, "its package lists Made, which has no file");
}
