//! Each note on a habit of GHC's has its program, its versions, and a sample that exists.

use std::fs;
use std::path::Path;

#[test]
fn each_note_names_a_function_of_a_sample() {
    let analyzer = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut count = 0;
    for entry in fs::read_dir(analyzer.join("src/coverage/ghc")).unwrap() {
        let code = fs::read_to_string(entry.unwrap().path()).unwrap();
        for note in code.split("/// # ").skip(1) {
            let title = note.lines().next().unwrap();
            assert!(note.contains("```haskell") && note.contains("\n/// GHC "), "{title}: no program or no versions");
            let (_, sample) = note.split_once("Sample:").unwrap_or_else(|| panic!("{title}: no sample"));
            let quoted: Vec<&str> = sample.split('`').skip(1).step_by(2).take(2).collect();
            let text = fs::read_to_string(analyzer.join("../samples").join(quoted[0])).unwrap();
            assert!(text.contains(&format!("\n{} ::", quoted[1])), "{title}: {quoted:?} does not exist");
            count += 1;
        }
    }
    assert!(count > 0);
}
