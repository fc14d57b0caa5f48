//! The benchmark's inputs, at moderate sizes, get the right verdicts.

#[path = "../benches/speed/generated.rs"]
mod generated;
#[path = "../benches/speed/hard.rs"]
mod hard;

use crate::project::Project;

#[test]
fn hard_matches_are_decided_exactly() {
    let mut faults: Vec<String> = Vec::new();
    for hard in &hard::HARD_MATCHES {
        let module = hard.module(hard.size / 5);
        let report = Project::new(&[("Hard.hs", &module)]).run("--format json").json();
        faults.extend(hard::verify(&module, &report).err().map(|fault| format!("{}: {fault}", hard.name)));
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn the_generated_package_is_decided_and_clean() {
    let project = Project::new(&[]);
    assert!(generated::write(&project.path(""), 5_000).unwrap().is_file());
    let run = project.run("--format json");
    assert_eq!(run.findings(), [""; 0]);
    let summary = &run.json()["summary"];
    assert!(summary["undecided_matches"] == 0 && summary["decided_matches"].as_u64() > Some(300), "{run}");
}
