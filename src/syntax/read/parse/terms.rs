//! The loop over the pieces of a term: names, brackets and operators.

use super::functions::{Companions, companions};
use super::heads::require_label;
use super::nesting::{Nest, Outcome, Parser};
use crate::notation::Operator;
use crate::syntax::read::grammar::{At, Bracket, Piece};
use crate::syntax::read::libraries::PRELUDE;
use crate::syntax::tree::{Expr, ExprId, Ident, Meaning, Tokens};
use crate::syntax::words::is_handler_word;
use crate::term::Name;

type Pieces = std::iter::Peekable<std::vec::IntoIter<At<Piece>>>;

impl Parser<'_> {
    pub fn term(&mut self, pieces: Vec<At<Piece>>) -> ExprId {
        let companions = companions(&pieces);
        self.read(pieces, companions)
    }

    /// Gives what stands last in the outermost level.
    pub(super) fn read(&mut self, mut pieces: Vec<At<Piece>>, mut companions: Companions) -> ExprId {
        match self.is_ml() {
            true => super::ml::make_comparisons(&mut pieces),
            false => self.find_comparisons(&mut pieces),
        }
        let end = pieces.last().map_or(0, |(_, tokens)| tokens.end);
        let mut here = pieces.first().map_or(0, |(_, tokens)| tokens.start);
        self.level.opened = here..end;
        let mut pieces = pieces.into_iter().peekable();
        let mut outcome = Ok(());
        while let Some((piece, tokens)) = pieces.next_if(|_| outcome.is_ok()) {
            here = tokens.start;
            outcome = self.piece(piece, &tokens, &mut pieces, &mut companions);
        }
        if outcome.is_ok() {
            here = end - 1;
            outcome = self.end();
        }
        if let Err(error) = outcome {
            self.errors.push(error);
            self.abandon(here..end);
        }
        self.take_application()
    }

    fn end(&mut self) -> Outcome {
        self.close_open_ended()?;
        if self.outer.is_empty() { self.require_term() } else { Err(self.level.unfinished()) }
    }

    fn piece(
        &mut self,
        piece: Piece,
        tokens: &Tokens,
        rest: &mut Pieces,
        companions: &mut Companions,
    ) -> Outcome {
        match piece {
            Piece::Name(name) => self.name(name, tokens, rest),
            Piece::Numeral(n) => self.atom(Expr::Numeral(n), tokens),
            Piece::Control(control) => self.atom(Expr::Control(control), tokens),
            Piece::Section(operator) => self.atom(Expr::Section(operator), tokens),
            Piece::Broken => self.atom(Expr::Error, tokens),
            Piece::Unknown(name) => match self.own_bracket(rest) {
                Some(end) => self.open_bracket(Bracket::Parameters(name), &(tokens.start..end)),
                None => self.atom(Expr::Unknown { name, parameters: Vec::new() }, tokens),
            },
            Piece::Lambda(parameters) => self.open_lambda(&parameters, tokens),
            Piece::Binders(control, names) => self.open_capture(control, names, tokens),
            Piece::Rec(head) => self.open_rec(*head, tokens),
            Piece::Let(is_recursive, head) => {
                self.open_let(is_recursive, *head, companions.remove(&Some(tokens.start)), tokens)
            }
            Piece::And(_) => self.and(tokens),
            Piece::LetPattern(pattern) => self.open_let_pattern(&pattern, tokens),
            Piece::In => self.let_body(tokens),
            Piece::Match => self.open(Nest::Subject, tokens),
            Piece::Handle => self.open(Nest::Handled, tokens),
            Piece::Operation(label) => self.operation(label, tokens),
            Piece::Arm(is_first, head) => self.branch(is_first, &head, tokens),
            Piece::Infix(operator) => self.infix(operator, tokens),
            Piece::Ml(piece) => self.ml_piece(piece, tokens),
            Piece::Semicolon => self.semicolon(tokens),
            Piece::Square(_) => self.open_bracket(Bracket::List, tokens),
            Piece::Open(bracket) => self.open_bracket(bracket, tokens),
            Piece::Comma => self.comma(tokens),
            Piece::Close(closer) => self.close_bracket(closer, tokens),
        }
    }

    pub(super) fn atom(&mut self, expr: Expr, tokens: &Tokens) -> Outcome {
        self.append(expr, tokens.clone());
        Ok(())
    }

    fn open_bracket(&mut self, bracket: Bracket, tokens: &Tokens) -> Outcome {
        self.open(Nest::Bracket(bracket, Vec::new()), tokens)
    }

    /// Takes a `[` that belongs to the name before it, and gives the token after that.
    fn own_bracket(&self, pieces: &mut Pieces) -> Option<usize> {
        let is_own = |piece: &Piece| matches!(piece, Piece::Square(touches) if *touches || !self.names.scope.has_prelude());
        pieces.next_if(|(piece, _)| !self.is_ml() && is_own(piece)).map(|(_, tokens)| tokens.end)
    }

    fn name(&mut self, name: Name, tokens: &Tokens, pieces: &mut Pieces) -> Outcome {
        let scope = self.names.scope;
        if scope.is_conditional_word(name) && !self.names.is_bound(name) {
            return match name.as_str() {
                "if" => self.open(Nest::Condition, tokens),
                "then" => self.then(tokens),
                _ => self.otherwise(tokens),
            };
        }
        if is_handler_word(name, self.calculus) && !self.names.is_bound(name) && scope.get(name).is_none() {
            return self.handler_word(name, tokens, pieces);
        }
        if let Some(end) = self.own_bracket(pieces) {
            return self.open_bracket(Bracket::Program(name), &(tokens.start..end));
        }
        if let Some((Piece::Open(Bracket::Round), bracket)) = pieces.peek()
            && let Meaning::Defined(id) = self.names.meaning(name)
            && scope[id].parameters > 0
        {
            let head = tokens.start..bracket.end;
            pieces.next();
            return self.open_bracket(Bracket::Call(name), &head);
        }
        self.atom(Expr::Name(name), tokens)
    }

    /// A `handle` that has its `with` is a piece of its own, so this one has none.
    fn handler_word(&mut self, word: Name, tokens: &Tokens, pieces: &mut Pieces) -> Outcome {
        if word.as_str() == "handle" {
            let message = "this `handle` has no `with { .. }`; write `handle t with { l x k -> s }`";
            return Err((message.into(), tokens.clone()));
        }
        match pieces.next() {
            Some((Piece::Name(label), place)) => self.operation(label, &(tokens.start..place.end)),
            Some((Piece::Control(control), place)) => self.operation(Name::new(control.name()), &place),
            _ => Err(("a label is missing after this `do`; write `do get v`".into(), tokens.clone())),
        }
    }

    /// The label is the last of the `tokens`.
    fn operation(&mut self, label: Name, tokens: &Tokens) -> Outcome {
        let label = Ident { name: label, tokens: tokens.end - 1..tokens.end };
        require_label(&label)?;
        self.atom(Expr::Do(label), tokens)
    }

    /// Opens what goes on after `sign`, with what stands before it.
    pub(super) fn open_right(
        &mut self,
        sign: &str,
        tokens: &Tokens,
        nest: impl FnOnce(ExprId) -> Nest,
    ) -> Outcome {
        if self.is_empty() {
            return Err((format!("a term is missing before this `{sign}`"), tokens.clone()));
        }
        let left = self.take_application();
        self.open_from(self.exprs[left].tokens.start, nest(left), tokens)
    }

    fn infix(&mut self, operator: Operator, tokens: &Tokens) -> Outcome {
        match operator {
            _ if !self.is_ml() || !self.is_empty() => {}
            Operator::Minus => return self.open(Nest::Negate, tokens),
            Operator::Less => {
                let message = "a term is missing before this `<`; `ml` has no reset, so it only compares";
                return Err((message.into(), tokens.clone()));
            }
            _ => {}
        }
        let own = operator.precedence();
        let goes_first = |other: u8| other > own || other == own && operator.groups_to_the_left();
        self.close_while(|nest| nest.precedence().is_some_and(goes_first))?;
        if matches!(self.level.nest, Nest::Infix(other, _) if other.precedence() == own && !other.groups_to_the_right())
        {
            return Err(("comparisons do not chain; put one in brackets".into(), tokens.clone()));
        }
        self.open_right(operator.sign(), tokens, |left| Nest::Infix(operator, left))
    }

    fn semicolon(&mut self, tokens: &Tokens) -> Outcome {
        let is_ml = self.is_ml();
        self.close_while(|nest| match nest {
            Nest::Else(..) => true,
            Nest::Then(_) => is_ml,
            _ => nest.precedence().is_some(),
        })?;
        if matches!(self.level.nest, Nest::Bracket(Bracket::List, _)) {
            let message =
                "the items of a list are separated by commas; for `t; s` as one item, put it in brackets";
            return Err((message.into(), tokens.clone()));
        }
        self.open_right(";", tokens, Nest::Sequence)
    }

    fn comma(&mut self, tokens: &Tokens) -> Outcome {
        self.close_open_ended()?;
        match self.level.nest {
            Nest::Bracket(Bracket::Round | Bracket::Call(_) | Bracket::Parameters(_) | Bracket::List, _) => {}
            Nest::Bracket(Bracket::Program(_), _) if !self.calculus.has_programs() => {
                return Err((self.no_list(), self.level.opened.clone()));
            }
            _ => {
                let message = "a comma separates the parts of a tuple or a list, or the arguments of a definition or an unknown";
                return Err((message.into(), tokens.clone()));
            }
        }
        let item = self.take()?;
        if let Nest::Bracket(_, items) = &mut self.level.nest {
            items.push(item);
        }
        Ok(())
    }

    /// Why a `[` after a name starts no list.
    fn no_list(&self) -> String {
        match self.names.scope.has_prelude() {
            true => "a `[` that touches a name is `c[t]`; put a space before a list".into(),
            false => PRELUDE.is_missing("a list"),
        }
    }

    fn close_bracket(&mut self, closer: char, tokens: &Tokens) -> Outcome {
        self.close_open_ended()?;
        match self.level.closer() {
            Some(expected) if expected == closer => {}
            Some(expected) => {
                return Err((format!("expected `{expected}`, found `{closer}`"), tokens.clone()));
            }
            None if closer == '>' => {
                return Err((
                    "this `>` closes nothing; to compare, it needs a term on each side".into(),
                    tokens.clone(),
                ));
            }
            None => return Err(self.misplaced(&format!("this `{closer}` closes nothing"), tokens)),
        }
        if self.is_empty() {
            let empty = self.empty_brackets(tokens)?;
            self.close_as(empty, tokens.end);
        } else {
            let last = self.take_application();
            self.close(last, tokens.end);
        }
        Ok(())
    }

    /// The construct that ends at `closer` with no term before that.
    fn empty_brackets(&self, closer: &Tokens) -> Outcome<Expr> {
        match &self.level.nest {
            Nest::Bracket(Bracket::Round, items) if items.is_empty() => Ok(Expr::Tuple(Vec::new())),
            Nest::Bracket(Bracket::List, items) if items.is_empty() => Ok(Expr::List(Vec::new())),
            Nest::Clauses(body, clauses) if clauses.is_empty() => {
                Ok(Expr::Handle { body: *body, clauses: Vec::new() })
            }
            Nest::Bracket(Bracket::Program(_), _) => {
                Err((self.no_list(), self.level.opened.start..closer.end))
            }
            Nest::Arms(..) | Nest::Clauses(..) => {
                Err(("a term is missing before this".into(), closer.clone()))
            }
            _ => Err(("a term is missing after this".into(), self.level.opened.clone())),
        }
    }
}
