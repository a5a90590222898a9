//! Formulas: terms and signs put together, with the places where a line may end.

use super::tokens::Token;
use crate::syntax::{Mark, Printed, Role};

#[derive(Clone, Debug)]
pub enum Piece {
    Token(Token, Role),
    Space(Break, Role),
    Open,
    Close,
}

/// When a line ends at a space.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Break {
    Never,
    /// If what follows does not fit.
    AtNeed,
    /// If its group does not fit on one line.
    WithGroup,
}

#[derive(Clone, Debug, Default)]
pub struct Formula(pub Vec<Piece>);

impl Formula {
    pub fn of(printed: &Printed) -> Formula {
        let mut formula = Formula::default();
        let mut role = Role::Plain;
        let mut offset = 0;
        for &(at, mark) in &printed.marks {
            formula.read(printed.text.get(offset..at).unwrap_or_default(), role, Break::Never);
            offset = offset.max(at);
            match mark {
                Mark::Role(new) => role = new,
                Mark::Open => formula.0.push(Piece::Open),
                Mark::Close => formula.close(),
                Mark::Break => {
                    formula.0.push(Piece::Space(Break::AtNeed, role));
                    offset += 1;
                }
            }
        }
        let spaces = if printed.marks.is_empty() { Break::AtNeed } else { Break::Never };
        formula.read(printed.text.get(offset..).unwrap_or_default(), role, spaces);
        formula
    }

    /// Printed text of unknown structure.
    pub fn plain(printed: &str) -> Formula {
        let mut formula = Formula::default();
        formula.read(printed, Role::Plain, Break::AtNeed);
        formula
    }

    /// LaTeX of our own, which is about `width` ems wide.
    pub fn sign(tex: &str, width: f32) -> Formula {
        let token = Token { source: String::new(), tex: format!("{{{tex}}}"), width, stands_apart: true };
        Formula(vec![Piece::Token(token, Role::Plain)])
    }

    fn read(&mut self, mut printed: &str, role: Role, spaces: Break) {
        while let Some(token) = Token::first_of(printed) {
            printed = &printed[token.source.len()..];
            self.0.push(if token.source == " " {
                Piece::Space(spaces, role)
            } else {
                Piece::Token(token, role)
            });
        }
    }

    /// The space after an `in` or a `;` belongs to the block around it.
    fn close(&mut self) {
        let space = self.0.pop_if(|last| matches!(last, Piece::Space(..)));
        self.0.push(Piece::Close);
        if let Some(Piece::Space(_, role)) = space {
            self.0.push(Piece::Space(Break::WithGroup, role));
        }
    }

    pub fn has(&self, role: Role) -> bool {
        self.0.iter().any(|piece| matches!(piece, Piece::Token(_, own) if *own == role))
    }

    pub fn then(mut self, next: Formula) -> Formula {
        self.0.extend(next.0);
        self
    }

    pub fn space(mut self, kind: Break) -> Formula {
        self.0.push(Piece::Space(kind, Role::Plain));
        self
    }

    pub fn grouped(mut self) -> Formula {
        self.0.insert(0, Piece::Open);
        self.0.push(Piece::Close);
        self
    }

    /// `self sign right`, with the sign at the start of a line if they need two.
    pub fn related(self, sign: Formula, right: Formula) -> Formula {
        self.grouped().space(Break::WithGroup).then(sign).space(Break::Never).then(right.grouped())
    }

    /// `self sign body`, with the body indented.
    pub fn defined(self, sign: Formula, body: Formula) -> Formula {
        self.space(Break::Never).then(sign).space(Break::AtNeed).then(body).grouped()
    }

    /// `(self, right)`
    pub fn paired(self, right: Formula) -> Formula {
        let comma = Token { source: ",".into(), tex: r"{,}\,".into(), width: 0.5, stands_apart: false };
        let left =
            Formula::plain("(").then(self.grouped()).then(Formula(vec![Piece::Token(comma, Role::Plain)]));
        let right = right.grouped().then(Formula::plain(")"));
        left.space(Break::WithGroup).then(right).grouped()
    }

    /// For the inside of a sentence, where TeX chooses the breaks.
    pub fn inline(&self) -> String {
        let rows: Vec<String> = self.rows(f32::MAX).into_iter().map(|row| row.tex).collect();
        let spaced = rows.concat().replace(r"\:", r"\:\allowbreak ").replace(r"\;", r"\;\allowbreak ");
        format!("${}$", spaced.replace(r"\,\lambda", r"\,\allowbreak\lambda"))
    }
}
