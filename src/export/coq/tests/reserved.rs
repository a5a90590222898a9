//! Coq's own words, as each kind of name.

use super::{Coq, export};
use crate::export::coq::words::{KEYWORDS, VERNACULAR, VOCABULARY};
use crate::syntax::parse_file;

/// Words of Coq's grammar and of its library, which need not give way.
const OTHERS: &str = "Left On Rec Sort N List S O nat tt apply lam struct wf is of now all_theorems";

#[test]
fn a_word_of_coq_may_be_any_name() {
    let Some(coq) = Coq::find() else { return };
    let words = || [KEYWORDS, VERNACULAR, VOCABULARY, OTHERS].into_iter().flat_map(|words| words.split(' '));
    let allowed_in =
        |text: &'static str| words().filter(move |it| parse_file(&text.replace('@', it)).is_ok());

    let mut text = String::new();
    let bound: Vec<String> =
        allowed_in(r"claim c: \@. @ I ~ I").map(|it| format!(r"(\{it}. {it} I)")).collect();
    let free: Vec<String> = allowed_in("claim c: @ ~ I").map(String::from).collect();
    let unknown: Vec<String> = allowed_in("claim c: ?@ ~ I").map(|it| format!("?{it}")).collect();
    for (index, terms) in [bound, free, unknown].iter().enumerate() {
        let term = format!("f {}", terms.join(" "));
        text += &format!("claim c{index}: {term} ~ {term}\n");
    }
    text += "claim Eval: I ~ I\nclaim Check: I ~ I\n";
    let mut uses = "f".to_owned();
    for (index, word) in allowed_in("def @ = I def u = @ I").enumerate() {
        text += &format!("def {word} = \\x. x x\ndef use{index} = {word} I\n");
        uses += &format!(" use{index}");
    }
    text += &format!("claim defined: {uses} ~ {uses}\n");
    text += "data Proof = Eval x | Qed\ndef made = Eval Qed\nclaim constructors: made ~ made";
    let development = export(&text);
    assert_eq!(development.theorems, 7);
    coq.accepts(&development);
}
