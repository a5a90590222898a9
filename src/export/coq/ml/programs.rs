//! The constructs of `ml` in the notation of `coq/Ml/Notation.v`. Annotations are left out.

use super::data::labelled;
use crate::export::coq::layout::{Breaks, Doc};
use crate::export::coq::named::{Expr, Level, Writer};
use crate::term::{DataType, Integer, Kind, Note, Op, Primitive, Term, builtin};

impl Writer<'_> {
    /// `None` for a variable, an abstraction or an application.
    pub(in crate::export::coq) fn of_ml(&mut self, term: &Term) -> Option<Expr> {
        match term.kind() {
            Kind::Int(n) if *n < Integer::ZERO => Some(Expr::name(format!("({n})"))),
            Kind::Int(n) => Some(Expr::name(n.to_string())),
            Kind::App([function, value])
                if function.is_lam() && matches!(function.note(), Some(Note::Let(_))) =>
            {
                let value = self.expr(value).0.between("", " in");
                let (names, body) = self.below(function, 1);
                Some(loose([Doc::filled([Doc::word(format!("let* {} :=", names.concat())), value]), body.0]))
            }
            Kind::Op(op, children) => self.operation(op, children),
            _ => None,
        }
    }

    fn operation(&mut self, op: &Op, children: &[Term]) -> Option<Expr> {
        Some(match (op, children) {
            (Op::Typed(_), [t]) => self.expr(t),
            (Op::Omega, []) => Expr::name("Omega"),
            (Op::Rec, [function]) => self.prefixed("rec", function),
            (Op::Ref, [t]) => self.prefixed("ref", t),
            (Op::Read, [t]) => Expr(self.atom(t).between("!", ""), Level::Application),
            (Op::Write, [cell, content]) => self.infix(cell, "<-", content),
            (Op::Primitive(Primitive::Not), [t]) => self.prefixed("not", t),
            (Op::Primitive(Primitive::Negate), [t]) => self.prefixed("negate", t),
            // `%` names a scope in Coq.
            (Op::Primitive(Primitive::Remainder), [m, n]) => self.infix(m, "%%", n),
            (Op::Primitive(primitive), [t, s]) => self.infix(t, primitive.sign(), s),
            (Op::Construct(constructor), []) if *constructor == builtin::unit() => Expr::name("()"),
            (Op::Construct(constructor), fields) => {
                let name = self.glossary.constructor_in_ml(*constructor);
                Expr::name(name).call(fields.iter().map(|field| self.atom(field)))
            }
            (Op::Match(of), [test, yes, no]) if *of == builtin::booleans() => {
                let parts = [("if* ", test), ("then ", yes), ("else ", no)];
                loose(parts.map(|(word, part)| self.expr(part).0.between(word, "")))
            }
            (Op::Match(of), [first, second]) if *of == builtin::unit().of() => {
                loose([self.expr(first).at(Level::Application).between("", " ;;"), self.expr(second).0])
            }
            (Op::Match(of), [subject, branches @ ..]) => self.branching(*of, subject, branches),
            _ => return None,
        })
    }

    fn infix(&mut self, left: &Term, sign: &str, right: &Term) -> Expr {
        let [left, right] = [left, right].map(|operand| self.expr(operand).at(Level::Application));
        Expr(Doc::filled([left, right.between(&format!("{sign} "), "")]), Level::Binder)
    }

    fn branching(&mut self, of: DataType, subject: &Term, branches: &[Term]) -> Expr {
        let name = self.glossary.match_in_ml(of);
        let mut parts = vec![self.prefixed(&name, subject).0];
        for (constructor, branch) in of.constructors().zip(branches) {
            parts.push(labelled(constructor, self.function(branch, constructor.fields()).at(Level::Atom)));
        }
        Expr(Doc::group(Breaks::Everywhere, parts), Level::Application)
    }
}

fn loose(parts: impl IntoIterator<Item = Doc>) -> Expr {
    Expr(Doc::group(Breaks::Aligned, parts), Level::Binder)
}
