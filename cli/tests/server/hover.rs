//! What is shown for the name under the cursor.

use serde_json::json;

use super::editor::position;
use super::{Editor, editor};
use crate::project::Project;

const SHAPES: &str = "{-# LANGUAGE PatternSynonyms #-}
module Shapes where
data Point = P Int Int
pattern Point :: Int -> Int -> Point
pattern Point x y = P x y
pattern Origin = P 0 0
{-# COMPLETE Point #-}
";

const USER: &str = "import Data.Sequence
import Shapes
import qualified Shapes as S
f :: Point -> String
f S.Origin = \"Origin\" -- Origin
f (Point _ _) = case () of
g (_ :<| _) = ()
";

/// The hover at the first place where `marker` stands.
fn hover(editor: &mut Editor, text: &str, marker: &str) -> Option<String> {
    let params =
        json!({"textDocument": editor.document("User.hs"), "position": position(text, text.find(marker).unwrap())});
    Some(editor.ask("textDocument/hover", params)["contents"]["value"].as_str()?.to_owned())
}

#[test]
fn a_synonym_shows_its_type_definition_and_sets() {
    let project = Project::new(&[("Shapes.hs", SHAPES)]);
    let mut editor = editor(&project);
    editor.open("User.hs", USER);
    let shown = ["Point _", "S.Origin", ":<|"].map(|marker| hover(&mut editor, USER, marker).unwrap());
    snapshot!("server_hover", shown.join("\n\n=====\n\n"));
    for marker in ["Point ->", "Origin\"", "Origin\n", "String", "case"] {
        assert_eq!(hover(&mut editor, USER, marker), None, "{marker}");
    }
}

#[test]
fn a_wildcard_shows_the_cases_that_it_stands_for() {
    let text = "data Light = Red | Amber | Green\ngo :: Light -> Bool\ngo Red = False\ngo _ = True\n";
    let project = Project::new(&[]);
    let mut editor = editor(&project);
    editor.open("User.hs", text);
    assert_eq!(hover(&mut editor, text, "_").unwrap(), "It stands for:\n\n```haskell\nAmber\nGreen\n```");
    assert_eq!(hover(&mut editor, text, "Red ="), None);
}
