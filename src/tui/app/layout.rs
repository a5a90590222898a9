//! Which panes there are, which one is in charge of the keys, and how they share the screen.

use crate::syntax::fit;
use crate::term::Pair;
use crate::tui::action::Action;
use crate::tui::draw::{Paragraph, Pen, Target, padded, take_bottom, take_left, take_top, wrapped};
use crate::tui::effect::Effect;
use crate::tui::panes::{
    Blank, Board, Chain, Claims, Explanation, Graph, Home, Lines, Obligations, Outline, Pane, Path, Relation,
    States, Stepper, Story, Transitions,
};
use crate::tui::state::{Desk, Focus, Screen, Workspace};
use crate::tui::theme::Ink;
use ratatui::layout::Rect;

/// With fewer rows than this, the stepper and the transitions of a proof in `ml` do not both fit.
const LOW: usize = 30;

/// Makes the struct of all panes and a name for each, so that a new pane is one line here.
macro_rules! panes {
    ($($field:ident: $pane:ident,)*) => {
        #[derive(Default)]
        pub struct Panes { $(pub $field: $pane,)* }

        #[derive(Clone, Copy)]
        enum Id { $($pane,)* }

        const ALL: &[Id] = &[$(Id::$pane,)*];

        impl Panes {
            fn get(&self, id: Id) -> &dyn Pane {
                match id { $(Id::$pane => &self.$field,)* }
            }

            fn get_mut(&mut self, id: Id) -> &mut dyn Pane {
                match id { $(Id::$pane => &mut self.$field,)* }
            }
        }
    };
}

panes! {
    home: Home,
    blank: Blank,
    claims: Claims,
    relation: Relation,
    outline: Outline,
    obligations: Obligations,
    stepper: Stepper,
    graph: Graph,
    path: Path,
    explanation: Explanation,
    chain: Chain,
    lines: Lines,
    transitions: Transitions,
    story: Story,
    states: States,
    board: Board,
}

fn in_charge(desk: &Desk) -> Id {
    let is_refuted = desk.path().is_some();
    let has_state = desk.shown().is_some_and(Workspace::has_state);
    let is_attacked = desk.shown().is_some_and(|workspace| workspace.attack().is_some());
    match desk.screen {
        Screen::Home => Id::Home,
        Screen::Play => Id::Board,
        Screen::Graph if has_state => Id::States,
        Screen::Pair | Screen::Term => Id::Stepper,
        Screen::Graph if is_refuted => Id::Chain,
        Screen::Graph => Id::Graph,
        Screen::Proof if desk.claim().is_none() => Id::Blank,
        Screen::Proof => match desk.focus {
            Focus::Claims => Id::Claims,
            Focus::Pair => Id::Stepper,
            Focus::Obligations if is_attacked => Id::Story,
            _ if is_attacked && desk.claim().is_some_and(|claim| claim.assertions().next().is_none()) => {
                Id::Story
            }
            Focus::Obligations if has_state => Id::Transitions,
            _ if has_state => Id::Lines,
            Focus::Relation | Focus::Graph if is_refuted => Id::Path,
            Focus::Obligations if is_refuted => Id::Explanation,
            Focus::Relation => Id::Relation,
            Focus::Graph => Id::Outline,
            Focus::Obligations => Id::Obligations,
        },
    }
}

impl Panes {
    pub fn in_charge(&self, desk: &Desk) -> &dyn Pane {
        self.get(in_charge(desk))
    }

    pub fn in_charge_mut(&mut self, desk: &Desk) -> &mut dyn Pane {
        self.get_mut(in_charge(desk))
    }

    pub fn act(&mut self, action: Action, desk: &Desk) -> Option<Effect> {
        let answer = self.in_charge_mut(desk).act(action, desk);
        answer.or_else(|| ALL.iter().find_map(|id| self.get_mut(*id).overhear(action, desk)))
    }

    pub fn draw(&self, pen: &mut Pen, mut area: Rect) {
        warning(pen, &mut area);
        match pen.desk.shown() {
            Some(workspace) if pen.desk.screen == Screen::Proof && workspace.claim().is_some() => {
                self.draw_proof(pen, workspace, area);
            }
            Some(workspace) if matches!(in_charge(pen.desk), Id::Graph) => {
                self.draw_graph(pen, workspace, area)
            }
            _ => self.in_charge(pen.desk).draw(pen, area),
        }
    }

    /// The stepper comes up below the graph for an edge, and for a pair that has been stepped.
    fn draw_graph(&self, pen: &mut Pen, workspace: &Workspace, mut area: Rect) {
        if workspace.selection.is_on_edge || self.stepper.steps(pen.desk) != Pair::default() {
            let terms = self.stepper.height(pen.desk, area.width).min(usize::from(area.height / 3));
            self.stepper.draw(pen, take_bottom(&mut area, terms));
        }
        self.graph.draw(pen, area);
    }

    fn draw_proof(&self, pen: &mut Pen, workspace: &Workspace, mut area: Rect) {
        commentary(pen, workspace, &mut area);
        let width = (usize::from(area.width) * 3 / 10).min(56);
        let mut left = take_left(&mut area, width);
        let height = usize::from(left.height);
        let claims = workspace.claims().len();
        if claims > 1 {
            let room = if pen.desk.focus == Focus::Claims { height * 3 / 5 } else { height * 3 / 10 };
            self.claims.draw(pen, take_top(&mut left, (claims + 2).min(room.max(3))));
        }
        if workspace.has_state() {
            self.lines.draw(pen, left);
            return self.draw_beside_lines(pen, workspace, area);
        }
        let least = (height * 3 / 10).max(7.min(height / 2));
        let is_typed =
            workspace.path().is_none() && workspace.line().is_some_and(|line| line.goal.is_typed());
        let most = if is_typed { height * 11 / 20 } else { height / 2 };
        let terms = self.stepper.height(pen.desk, area.width).min(most).max(least);
        let top = take_top(&mut area, terms);
        pen.target(top, Target::Pane(Focus::Pair));
        self.stepper.draw(pen, top);
        if workspace.path().is_some() {
            self.path.draw(pen, left);
            return self.explanation.draw(pen, area);
        }
        let entries = workspace.report.as_ref().map_or(1, |report| report.entries.len());
        let rest = usize::from(left.height);
        self.relation.draw(pen, take_top(&mut left, (entries + 2).clamp(rest / 3, rest * 3 / 5)));
        self.outline.draw(pen, left);
        self.obligations.draw(pen, area);
    }

    /// On a low screen, the stepper gives way to the pane below it while that has the focus.
    fn draw_beside_lines(&self, pen: &mut Pen, workspace: &Workspace, mut area: Rect) {
        let height = usize::from(area.height);
        let most = match pen.desk.focus {
            Focus::Obligations if height < LOW => 0,
            Focus::Pair => height * 2 / 3,
            _ => (height * 2 / 5).max(7.min(height / 2)),
        };
        let terms = self.stepper.height(pen.desk, area.width).min(most);
        if terms > 0 {
            let top = take_top(&mut area, terms);
            pen.target(top, Target::Pane(Focus::Pair));
            self.stepper.draw(pen, top);
        }
        match workspace.attack() {
            Some(_) => self.story.draw(pen, area),
            None => self.transitions.draw(pen, area),
        }
    }
}

/// The comment above the claim: a lesson in full, and of any other its start.
fn commentary(pen: &mut Pen, workspace: &Workspace, area: &mut Rect) {
    let text = workspace.claim().map(|claim| claim.text.commentary()).unwrap_or_default();
    let (ink, most) =
        if workspace.is_tutorial { (Ink::Text, area.height / 3) } else { (Ink::Dim, area.height / 9) };
    if text.is_empty() || most == 0 {
        return;
    }
    let rows = wrapped(&[Paragraph::new(ink, fit(&text, 2000, "…"))], area.width.saturating_sub(2));
    let place = padded(take_top(area, rows.len().min(most.into())));
    pen.first_rows(place, &rows);
    if rows.len() > most.into() {
        pen.reads_on(place);
    }
}

/// The first warning of the claim or the term in view. It stands above the rest, since it may be why the verdict surprises.
fn warning(pen: &mut Pen, area: &mut Rect) {
    let of_claim = pen.desk.claim().map(|claim| &claim.text.warnings);
    let warnings = pen.desk.stepped().map(|stepped| &stepped.warnings).or(of_claim);
    let Some(first) = warnings.and_then(|warnings| warnings.first()) else { return };
    let words = Paragraph::new(Ink::Warning, format!("warning: {}", first.summary()));
    let rows = wrapped(&[words], area.width.saturating_sub(2));
    pen.rows(padded(take_top(area, rows.len().min(2))), &rows);
}
