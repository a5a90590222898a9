use crate::limits::Limits;
use crate::proof::{Session, Task, completed};
use crate::testing::file;

const STREAMS: &str = r"calculus lazy
def Y = \f. (\x. f (x x)) (\x. f (x x))
def Pair = \a b p. p a b
def Map = Y (\m f s. s (\h t. Pair (f h) (m f t)))
def Iterate = Y (\i f x. Pair x (i f (f x)))
claim first: Map f (Iterate f x) ~ Iterate f (f x)
";

/// The file that `task` completes `text` to. Every claim has to hold.
fn after(task: Task, text: &str) -> String {
    let file = file(text);
    let session = Session::new(&file, task, Limits::default());
    assert!((0..session.claims().len()).all(|index| session.report(index).holds()), "{text}");
    completed(&file, session.all_ready()).unwrap().text()
}

fn proved(text: &str) -> String {
    let written = after(Task::Prove, text);
    assert!(written.lines().all(|line| line.len() <= 200 || text.contains(line)), "{written}");
    assert_eq!(after(Task::Replay, &written), written);
    assert_eq!(after(Task::Prove, &written), written);
    let mut lines = written.lines();
    assert!(text.lines().all(|own| lines.any(|line| line == own)), "{written}");
    written
}

#[test]
fn names_come_from_definitions_and_later_claims_share_them() {
    let written = proved(&format!(
        "{STREAMS}claim second: Map g (Iterate g y) ~ Iterate g (g y)\n  using refl, red, lam, app, subst\n"
    ));
    let (first, second) = written.split_once("claim second").unwrap();
    assert!(first.contains("def Map' = ") && first.contains("def Iterate' = "), "{written}");
    assert!(second.contains("Map'") && !second.contains("def Map'"), "{written}");
}

#[test]
fn a_name_that_the_file_uses_later_is_not_taken() {
    let written = proved(&format!("{STREAMS}def Map' = I\nclaim later: \\Iterate'. Map' Iterate' ~ I\n"));
    assert!(written.contains("def Map'' = ") && written.contains("def Iterate'' = "), "{written}");
}

#[test]
fn open_subterms_unknowns_and_context_variables_get_parameters() {
    let body = "g (\\a. h a (\\b. g b a h)) (\\a. h (\\b. b a g) a) (\\a b. g (\\c. h c a b) (\\c. c b a g))";
    let fixed = "def Z = \\f. (\\x. f (\\y. x x y)) (\\x. f (\\y. x x y))\ndef T = \\x y. y (\\z. x x y z)";
    for (calculus, extra) in
        [("lazy", "?t[g]"), ("lambda", "?t"), ("shift", "<shift g>"), ("callcc", "abort(k[h])")]
    {
        let function = format!("(\\r v p. p r (\\u. {body} (\\w. {extra})))");
        let written =
            proved(&format!("calculus {calculus}\n{fixed}\nclaim c: Z {function} ~ T T {function}\n"));
        assert!(written.contains("'(g, h"), "{written}");
    }
}
