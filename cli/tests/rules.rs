//! How each rule's finding looks, on the bad example of its manual page.

use pslint_lints::rules::RULES;

use crate::project::Project;

#[test]
fn each_rule_has_a_snapshot() {
    let mut silent = Vec::new();
    for rule in RULES {
        let page = rule.page();
        let example = page.split("```haskell\n").nth(1).unwrap().split("```").next().unwrap();
        let run = Project::new(&[("Example.hs", example), ("pslint.toml", "closed-types = ['Signal']")])
            .run(&format!("-W{}", rule.name));
        if run.stdout.contains(&format!("[{}]:", rule.name)) {
            snapshot!(format!("rule-{}", rule.name), run);
        } else {
            silent.push(rule.name);
        }
    }
    assert_eq!(silent, [""; 0], "these rules found nothing in their bad examples");
}
