//! The one table of actions. The keys, the hint bar, the help, the palette and `docs/keys.md` read it.

macro_rules! actions {
    ($($group:literal { $($action:ident $name:literal $keys:tt $hint:literal $help:literal)* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Action { $($($action,)*)* }

        pub const TABLE: &[Row] = &[$($(Row {
            action: Action::$action, group: $group, name: $name, keys: &$keys, hint: $hint, help: $help,
        },)*)*];
    };
}

pub struct Row {
    pub action: Action,
    pub group: &'static str,
    /// What `config.toml` calls it.
    pub name: &'static str,
    pub keys: &'static [&'static str],
    pub hint: &'static str,
    pub help: &'static str,
}

actions! {
    "Moving" {
        Down "down" ["j", "down"] "down" "Move down"
        Up "up" ["k", "up"] "up" "Move up"
        Left "left" ["h", "left"] "left" "Move left; beside a pair, step the left side alone"
        Right "right" ["l", "right"] "right" "Move right; beside a pair, step the right side alone"
        PageDown "page-down" ["pagedown", "ctrl-d"] "page down" "Move a page down"
        PageUp "page-up" ["pageup", "ctrl-u"] "page up" "Move a page up"
        First "first" ["home"] "first" "Move to the first row"
        Last "last" ["end", "G"] "last" "Move to the last row"
        NextPane "next-pane" ["tab"] "pane" "Go to the next pane; on the graph screen, to the next edge"
        PreviousPane "previous-pane" ["backtab"] "pane" "Go to the previous pane; on the graph screen, to the previous edge"
        NextEdge "next-edge" ["."] "edge" "Select the next edge of the pair in the graph"
        PreviousEdge "previous-edge" [","] "edge" "Select the previous edge of the pair in the graph"
        Open "open" ["enter"] "open" "Open what is selected, or follow a name to its pair"
        Back "back" ["esc"] "back" "Go back, or stop the work in progress"
        NextClaim "next-claim" ["]"] "next claim" "Go to the next claim or lesson"
        PreviousClaim "previous-claim" ["["] "previous claim" "Go to the previous claim or lesson"
        NextProblem "next-problem" ["!"] "next problem" "Jump to the next problem, false pairs first"
        Filter "filter" ["/"] "filter" "Filter the pairs by name, status or text"
        Graph "graph" ["g"] "graph" "Show the graph on the whole screen"
        Overview "overview" ["-"] "overview" "Switch the graph screen between boxes and an overview of names"
        Refutation "refutation" ["v"] "relation/path" "Switch between the relation and the refutation of the claim, or of a false pair"
    }
    "Stepping" {
        Step "step" ["n"] "step" "Take a step"
        StepBack "step-back" ["p"] "back" "Take a step back"
        Run "run" ["N"] "run" "Run to the normal form"
        Rewind "rewind" ["P"] "rewind" "Go back to the start"
        NextCapture "next-capture" ["x"] "next capture" "Run to the next shift, callcc, abort or do"
        GoToStep "go-to-step" ["#"] "go to step" "Jump to a step by its number"
        Reductions "reductions" ["M"] "every reduction" "Step by single reductions, or by whole calls, matches and sums again"
        Side "side" ["s"] "side" "Step both sides, the left or the right"
        Instance "instance" ["i"] "instance" "Plug in terms for the unknowns, and watch them run"
        Definitions "fold-definitions" ["f"] "fold" "Fold or unfold definitions and numerals"
        Fold "fold" ["z"] "fold deep" "Hide what is nested deepest"
        Unfold "unfold" ["Z"] "unfold" "Show more of what is nested"
        ScrollDown "scroll-down" ["J"] "scroll" "Scroll the terms down"
        ScrollUp "scroll-up" ["K"] "scroll" "Scroll the terms up"
    }
    "Proving" {
        Technique "technique" ["t"] "technique" "Choose a technique for the selected obligation or premise"
        Induction "induction" ["I"] "induction" "With types: pick a variable, take the hypothesis and split it"
        Cases "cases" ["S"] "cases" "With types: pick a variable or a stuck value, and split it"
        Law "rewrite" ["L"] "rewrite" "With types: rewrite a part by the hypothesis or an earlier law"
        AddPair "add-pair" ["+"] "add pair" "Add the selected obligation, evaluated, as a pair"
        Auto "auto" ["a"] "auto" "Prove or refute: the selected edge or obligation, elsewhere the claim"
        AutoClaim "auto-claim" ["A"] "auto all" "Prove or refute the whole claim"
        Split "split" ["~"] "split" "Split the goal or the selected link at a typed term"
        Mend "mend" ["m"] "mend" "Add what is suggested: pairs, a lemma, or the header of the claim"
        Derivation "derivation" ["b"] "by" "Type the derivation of the selected obligation"
        Using "using" ["U"] "using" "Switch a technique off or on, and see what breaks"
        Rule "rule" ["r"] "rule" "Show the inference rules, or in ml the kinds of line, the selected one first"
        Notes "notes" ["y"] "notes" "Read the comments, definitions and problems of the claim"
        Compare "compare" ["C"] "compare" "Decide the claim in every calculus"
    }
    "Playing" {
        Play "play" ["X"] "play" "In ml: play the context by hand, or leave the play"
        Replay "replay" ["V"] "replay" "In ml: replay the attack of a refutation, move by move"
    }
    "Editing" {
        TypePair "type-pair" ["o"] "type pair" "Type a new pair, or in ml a new line of the proof"
        Change "change" ["c"] "change" "Change or rename the selected pair, line, claim or term"
        Remove "remove" ["d"] "remove" "Delete the selected pair, line or claim, after seeing what rests on it"
        New "new" ["ctrl-n"] "new claim" "Type a new claim, definitions, or a term to step through"
        Declarations "definitions" ["D"] "definitions" "Add, change, rename or delete a definition"
        Abbreviations "abbreviations" ["="] "abbreviations" "Rename an abbreviation of the claim, or unfold it in place"
        Editor "editor" ["E"] "editor" "Open the file in $VISUAL or $EDITOR"
        Undo "undo" ["u"] "undo" "Undo"
        Redo "redo" ["ctrl-r"] "redo" "Redo"
    }
    "Files" {
        Save "save" ["w", "ctrl-s"] "save" "Save"
        SaveAs "save-as" ["W"] "save as" "Save under another name"
        Export "export" ["e"] "export" "Export as DOT, LaTeX, TikZ, JSON, SVG or Coq"
        OpenFile "open-file" ["ctrl-o"] "open file" "Open a file"
        Recheck "recheck" ["R"] "recheck" "Read the file and check it again"
        Home "home" ["H"] "home" "List the samples and recent files"
        Tutorial "tutorial" ["ctrl-t"] "tutorial" "Start the tutorial"
    }
    "The explorer" {
        Palette "palette" [":", "ctrl-p"] "commands" "Find a command by its name"
        Theme "theme" ["T"] "theme" "Choose a theme"
        Ascii "ascii" ["@"] "ASCII" "Switch between ASCII and Unicode"
        Help "help" ["?", "f1"] "help" "List the keys"
        Suspend "suspend" ["ctrl-z"] "suspend" "Go to the shell; `fg` comes back (not on Windows)"
        Quit "quit" ["q"] "quit" "Quit; asks if there is unsaved work"
    }
}

/// Rows that a page key moves by.
const PAGE: isize = 10;

/// An entry of the hint bar.
#[derive(Clone, Copy)]
pub enum Hint {
    One(Action),
    /// An action under another word than its own.
    Named(Action, &'static str),
    /// Two actions under one word.
    Two(Action, Action, &'static str),
    /// Keys that the config cannot change, and their word.
    Fixed(&'static str, &'static str),
}

impl Hint {
    pub const MOVE: Hint = Hint::Two(Action::Down, Action::Up, "move");
    pub const STEP: Hint = Hint::Two(Action::Step, Action::StepBack, "step");

    /// The most needed come first, since a narrow screen drops the last. The help is always there.
    pub fn list(first: &[Hint], rest: &[Action]) -> Vec<Hint> {
        let rest = rest.iter().chain([&Action::Help]).map(|action| Hint::One(*action));
        first.iter().copied().chain(rest).collect()
    }
}

impl Action {
    pub fn row(self) -> &'static Row {
        &TABLE[self as usize]
    }

    /// How far it moves in a list.
    pub fn distance(self) -> Option<isize> {
        Some(match self {
            Action::Down => 1,
            Action::Up => -1,
            Action::PageDown => PAGE,
            Action::PageUp => -PAGE,
            Action::Last => isize::MAX,
            Action::First => isize::MIN,
            _ => return None,
        })
    }

    /// The row that it moves to from `row`, in a list of `length`.
    pub fn moves(self, row: usize, length: usize) -> Option<usize> {
        Some(row.saturating_add_signed(self.distance()?).min(length.saturating_sub(1)))
    }

    /// Whether it has to wait until the claim in view is checked.
    pub fn needs_report(self) -> bool {
        use Action::*;
        matches!(self, Open | Filter | NextProblem | Change | Remove | Abbreviations | Export)
            || matches!(self, Technique | AddPair | Auto | AutoClaim | Split | Mend | Derivation | Using)
            || matches!(self, Induction | Cases | Law | Replay)
    }

    /// Whether it can go ahead while a check or a search is still running.
    pub fn only_looks(self) -> bool {
        use Action::*;
        matches!(self.row().group, "Moving" | "Stepping" | "The explorer")
            && !matches!(self, Open | Filter | NextProblem)
            || matches!(self, Rule | Notes | Home)
    }
}
