//! Writes a play that one side has won as a context in which only that side ends.

use super::play::{Call, Visit, first_run};
use super::script::{Script, Trap};
use super::statements::*;
use super::values::{callback, fill};
use super::{Game, Move, Reply};
use crate::stack::deep;
use crate::term::{Kind, Name, Primitive, Term, Type, builtin};

/// Contexts `\hole. ..` for the kernel to try, the shortest first.
pub fn contexts(game: &Game) -> Vec<Term> {
    let mut contexts: Vec<Term> =
        [false, true].into_iter().filter_map(|shares| context(game, shares)).collect();
    contexts.sort_by_key(Term::size);
    contexts.dedup();
    contexts
}

fn context(game: &Game, shares: bool) -> Option<Term> {
    let play = game.nested();
    let (script, hole) = (Script::new(game, &play, shares)?, local("hole"));
    let mut writer = Writer { game, script, hole, repeat: local("repeat"), kept: Vec::new() };
    let mut body = writer.whole(&play);
    // A function that is used outside the scope of its binder goes through a cell.
    let strays: Vec<Name> = body.variables().into_iter().filter(|name| *name != hole).collect();
    if !strays.is_empty() {
        writer.kept =
            strays.into_iter().map(|name| (name, local(&format!("kept_{}", name.as_str())))).collect();
        body = writer.whole(&play);
    }
    Some(without_alias(hole, &body))
}

/// `\hole. let program = hole in t` is just `\program. t`.
fn without_alias(hole: Name, body: &Term) -> Term {
    match body.kind() {
        Kind::App([rest, bound])
            if *bound == Term::var(hole) && rest.is_lam() && !rest.variables().contains(&hole) =>
        {
            rest.clone()
        }
        _ => lambda(hole, body),
    }
}

struct Writer<'g> {
    game: &'g Game,
    script: Script<'g>,
    hole: Name,
    repeat: Name,
    /// The functions that go through a cell, with that cell.
    kept: Vec<(Name, Name)>,
}

impl Writer<'_> {
    fn whole(&self, play: &[Call]) -> Term {
        let body = block(&self.calls(play), Term::unit());
        let mut opening = Vec::new();
        if body.variables().contains(&self.repeat) {
            opening.push(define_repeat(self.repeat));
        }
        if let Trap::Order { flag, .. } = self.script.trap {
            opening.push(Statement::Let(flag, new_cell(Term::truth(false))));
        }
        let unset = new_cell(lambda(Name::hole(), &Term::never()));
        opening.extend(self.kept.iter().map(|(_, cell)| Statement::Let(*cell, unset.clone())));
        block(&opening, body)
    }

    fn calls(&self, play: &[Call]) -> Vec<Statement> {
        // Each paragraph that binds nothing for later ones has a term, by which its repeats are found.
        let mut paragraphs: Vec<(Vec<Statement>, Option<Term>)> = Vec::new();
        for chain in play.chunk_by(|call, next| self.game.is_curried(call, next)) {
            let mut shared = Vec::new();
            let mut lines = Vec::new();
            let mut expression = None;
            for call in chain {
                self.define_callbacks(call.made, &mut shared, &mut lines);
                let (function, arguments) = match &self.game.turns()[call.made].played {
                    Move::Start(values) => (Term::var(self.hole), &values[..]),
                    Move::Call(place, value) => {
                        (self.mention(self.game.held()[*place].name), std::slice::from_ref(value))
                    }
                    Move::Return(_) => continue,
                };
                let arguments = arguments.iter().map(|value| self.value(value, call.made));
                expression = Some(arguments.fold(expression.unwrap_or(function), Term::app));
            }
            let Some((expression, turn)) = expression.zip(chain.last().and_then(|it| it.returned)) else {
                continue;
            };
            let (result, taking) = self.receive(turn, "answer");
            if self.game.turns()[turn].gives == Some(Type::unit()) {
                lines.push(Statement::Do(expression));
                lines.extend(taking);
            } else if let [Statement::Unpack(_, constructor, fields), rest @ ..] = &taking[..] {
                lines.push(Statement::Unpack(expression, *constructor, fields.clone()));
                lines.extend_from_slice(rest);
            } else {
                lines.push(Statement::Let(result, expression));
                lines.extend(taking);
            }
            let binds = self.game.reply(turn).and_then(Reply::value).is_some_and(|it| self.is_wanted(it));
            let alone = (!binds).then(|| block(&lines, Term::unit()));
            paragraphs.extend((!shared.is_empty()).then_some((shared, None)));
            paragraphs.push((lines, alone));
        }
        self.without_repeats(&paragraphs)
    }

    fn without_repeats(&self, mut paragraphs: &[(Vec<Statement>, Option<Term>)]) -> Vec<Statement> {
        let mut statements = Vec::new();
        while !paragraphs.is_empty() {
            let (length, times) = first_run(paragraphs, |a, b| a.1.is_some() && a.1 == b.1);
            let round: Vec<Statement> = paragraphs[..length].iter().flat_map(|it| it.0.clone()).collect();
            if length * times > 4 {
                let repeat = Term::app(Term::var(self.repeat), Term::integer(times));
                statements.push(Statement::Do(Term::app(repeat, thunk(block(&round, Term::unit())))));
                paragraphs = &paragraphs[length * times..];
            } else {
                statements.extend_from_slice(&paragraphs[0].0);
                paragraphs = &paragraphs[1..];
            }
        }
        statements
    }

    /// Defines the callbacks of a turn's move. Those that play later ones too go to `shared`.
    fn define_callbacks(&self, turn: usize, shared: &mut Vec<Statement>, own: &mut Vec<Statement>) {
        for place in
            self.game.turns()[turn].made.clone().filter(|place| self.script.players[*place] == *place)
        {
            let is_shared = self.script.players[place + 1..].contains(&place);
            let lines = if is_shared { &mut *shared } else { &mut *own };
            deep(|| self.define_callback(place, lines));
        }
    }

    fn define_callback(&self, player: usize, lines: &mut Vec<Statement>) {
        let callback = &self.game.callbacks()[player];
        let x = local("x");
        let mut hint = Name::hole();
        // What it does at each call, with the number of the last call at which it does that.
        let mut arms: Vec<(Term, usize)> = Vec::new();
        let visits = self.script.visits.get(&player).map_or(&[][..], Vec::as_slice);
        let extra = (visits.is_empty() || matches!(self.script.trap, Trap::Extra(it) if it == player))
            .then(Term::never);
        let bodies = visits.iter().map(|visit| {
            let (argument, body) = self.visit(visit);
            if hint == Name::hole() && body.variables().contains(&argument) {
                hint = Name::new(argument.as_str());
            }
            body.subst(argument, &Term::var(x))
        });
        for (body, number) in bodies.chain(extra).zip(1..) {
            arms.pop_if(|(last, _)| *last == body);
            arms.push((body, number));
        }
        let Some((mut body, _)) = arms.pop() else { return };
        if !arms.is_empty() {
            let count = local(&format!("{}_calls", callback.name.as_str()));
            lines.push(Statement::Let(count, new_cell(Term::integer(0))));
            while let Some((arm, last)) = arms.pop() {
                let is_single = arms.last().map_or(0, |(_, before)| *before) + 1 == last;
                let test = if is_single { Primitive::Equal } else { Primitive::AtMost };
                body =
                    Term::conditional(Term::primitive(test, [read(count), Term::integer(last)]), arm, body);
            }
            body = block(
                &[write(count, Term::primitive(Primitive::Add, [read(count), Term::integer(1)]))],
                body,
            );
        }
        let function =
            if callback.argument == Type::unit() { thunk(body) } else { Term::lam(hint, body.close(&[x])) };
        lines.push(Statement::Define(callback.name, recursive(callback.name, function)));
        lines.extend(self.keep(callback.name));
    }

    /// The variable for a callback's argument at one call, and what it does then.
    fn visit(&self, visit: &Visit) -> (Name, Term) {
        let (argument, mut lines) = self.receive(visit.made, "x");
        lines.extend(self.calls(&visit.inside));
        let mut result = Term::never();
        if let Some(turn) = visit.answered
            && let Move::Return(value) = &self.game.turns()[turn].played
        {
            let mut own = Vec::new();
            self.define_callbacks(turn, &mut lines, &mut own);
            lines.extend(own);
            result = self.value(value, turn);
        }
        (argument, block(&lines, result))
    }

    /// A variable for the value in a turn's reply, and what is done with it at once.
    fn receive(&self, turn: usize, stem: &str) -> (Name, Vec<Statement>) {
        let mut lines = Vec::new();
        let mut name = local("_");
        let reply = self.game.reply(turn).and_then(Reply::value);
        if let Some((value, of)) = reply.zip(self.game.turns()[turn].gives.as_ref()) {
            let rival = if let Trap::Value(at, rival) = self.script.trap
                && at == turn
            {
                Some(rival)
            } else {
                None
            };
            name = self.binder(value, rival, stem);
            self.take(name, value, of, rival, &mut lines);
        }
        match self.script.trap {
            Trap::Order { due, flag, .. } if due == turn => lines.push(write(flag, Term::truth(true))),
            Trap::Order { early, flag, .. } if early == turn => lines.push(stop_if(not(read(flag)))),
            _ => {}
        }
        (name, lines)
    }

    fn binder(&self, value: &Term, rival: Option<&Term>, stem: &str) -> Name {
        match value.as_variable() {
            Some(function) if self.script.called.contains(&function) => function,
            _ if rival.is_some() || self.is_wanted(value) => local(stem),
            _ => local("_"),
        }
    }

    /// Binds those functions of `value` that get called, and stops if `x` is `rival` instead.
    fn take(&self, x: Name, value: &Term, of: &Type, rival: Option<&Term>, lines: &mut Vec<Statement>) {
        if rival.is_none() && !self.is_wanted(value) {
            return;
        }
        let construction = value.as_construction();
        let is_tuple = construction.is_some_and(|(constructor, _)| builtin::is_tuple(constructor));
        if value.is_var() {
            lines.extend(self.keep(x));
        } else if let Some(truth) = value.as_truth() {
            lines.push(stop_if(if truth { not(Term::var(x)) } else { Term::var(x) }));
        } else if !is_tuple && of.is_comparable() {
            lines.push(stop_if(Term::primitive(Primitive::Unequal, [Term::var(x), value.clone()])));
        } else if let (Some((constructor, fields)), Type::Data(_, arguments)) = (construction, of) {
            let rivals = rival.and_then(Term::as_construction).filter(|(it, _)| *it == constructor);
            let differs =
                |(ours, theirs): (&Term, &Term)| fill(ours, &mut std::iter::repeat_with(callback)) != *theirs;
            let differing = rivals.and_then(|(_, rivals)| fields.iter().zip(rivals).position(differs));
            let rival_at =
                |index: usize| rivals.filter(|_| differing == Some(index)).map(|(_, it)| &it[index]);
            let names: Vec<Name> = fields
                .iter()
                .enumerate()
                .map(|(index, field)| self.binder(field, rival_at(index), "y"))
                .collect();
            lines.push(Statement::Unpack(Term::var(x), constructor, names.clone()));
            for (index, of) in constructor.field_types(arguments).into_iter().flatten().enumerate() {
                deep(|| self.take(names[index], &fields[index], &of, rival_at(index), lines));
            }
        }
    }

    fn is_wanted(&self, value: &Term) -> bool {
        value.variables().iter().any(|function| self.script.called.contains(function))
    }

    /// A value of a turn's move, with the functions that play its callbacks.
    fn value(&self, value: &Term, turn: usize) -> Term {
        let callbacks = self.game.callbacks();
        self.game.turns()[turn].made.clone().fold(value.clone(), |value, place| {
            value.subst(callbacks[place].name, &self.mention(callbacks[self.script.players[place]].name))
        })
    }

    fn cell_of(&self, function: Name) -> Option<Name> {
        self.kept.iter().find(|(it, _)| *it == function).map(|(_, cell)| *cell)
    }

    fn mention(&self, function: Name) -> Term {
        self.cell_of(function).map_or_else(|| Term::var(function), read)
    }

    fn keep(&self, function: Name) -> Option<Statement> {
        Some(write(self.cell_of(function)?, Term::var(function)))
    }
}
