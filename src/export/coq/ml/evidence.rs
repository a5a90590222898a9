//! What `coq/Ml/Refutation.v` needs: the context, the types at which it takes the sides, and how each run ends.

use super::statement::{closed_type, type_variables};
use crate::calculus::{Certificate, Ending, ML, NormalForm};
use crate::export::coq::Omission;
use crate::export::coq::glossary::Glossary;
use crate::export::coq::terms::Script;
use crate::export::coq::words::natural;
use crate::kernel::context::Distinction;
use crate::kernel::typing::{self, Typing};
use crate::limits::Budget;
use crate::stack::deep;
use crate::term::{Kind, Name, Op, Pair, Primitive, Term, Type};
use rustc_hash::FxHashMap;
use std::sync::Arc;

pub struct Evidence {
    pub typing: Typing,
    /// What each type variable of the typing stands for.
    instance: FxHashMap<Name, Type>,
    context: Term,
    endings: Pair<String>,
}

impl Evidence {
    pub fn of(distinction: &Distinction, budget: &Budget) -> Result<Evidence, Omission> {
        let typing = typing::of_goal(distinction.goal()).map_err(|_| Omission::NoContext)?;
        let context = distinction.context().erased();
        let instance = instance(&context, &closed_type(&typing)).ok_or(Omission::NoContext)?;
        let endings = distinction.programs().map(|program| ending(program, budget)).transpose()?;
        Ok(Evidence { typing, instance, context, endings })
    }

    /// Defines the tactic that proves the theorem. The types of the claim must be declared by now.
    pub fn write(&self, script: &mut Script, glossary: &mut Glossary, tactic: &str) {
        let function = term(script, glossary, &self.context);
        let hole =
            self.typing.variables.iter().fold("(Op Hole [])".into(), |body, _| format!("(Lam {body})"));
        let mut claim = vec!["H".to_owned()];
        for variable in type_variables(&self.typing) {
            claim.push(closed(glossary, &self.instance[&variable]));
        }
        claim.extend(self.typing.comparable.iter().map(|_| "(compared _ _ _)".into()));
        let parameters: Vec<String> = glossary.data.parameters().map(natural).collect();
        let parameters = script.list(&parameters);
        let Pair { left, right } = &self.endings;
        let distinction = format!("Distinction {parameters} (App {function} {hole}) {left} {right}");
        script.define(&format!("{tactic}_distinction"), &distinction);
        script.text += &format!(
            "Ltac {tactic} :=\n  unshelve refine (fun H => refuted {tactic}_distinction _ _ _ _ _ ({}) _); by_running.\n",
            claim.join(" ")
        );
    }
}

/// The types for the variables of `general` at which `context` takes an argument of that type.
fn instance(context: &Term, general: &Type) -> Option<FxHashMap<Name, Type>> {
    let hole = Term::op(Op::Typed(Arc::new(general.clone())), [Term::var(Name::new("hole"))]);
    let typing = typing::of_term(&Term::app(context.clone(), hole)).ok()?;
    let mut pending = vec![(general, &typing.variables.first()?.1)];
    let mut instance = FxHashMap::default();
    while let Some((general, special)) = pending.pop() {
        if let Type::Variable(name) = general {
            instance.insert(*name, special.clone());
        }
        pending.extend(general.parts().into_iter().zip(special.parts()));
    }
    Some(instance)
}

/// Coq's terms have no annotations, so the steps are counted without them.
fn ending(program: &Term, budget: &Budget) -> Result<String, Omission> {
    let evaluation = ML.evaluate(program.erased(), budget.fuel(), budget);
    match evaluation.ending {
        Ending::Normal(NormalForm::Value(_)) => Ok(format!("(Ends {})", evaluation.steps)),
        Ending::Loops(Certificate::Cycle { start, period }) => Ok(format!("(Loops {start} {period} 0)")),
        Ending::Loops(Certificate::Growth { start, period, depth }) => {
            Ok(format!("(Loops {start} {period} {depth})"))
        }
        Ending::Stopped(limit) => Err(Omission::Stopped(limit)),
        Ending::Normal(_) | Ending::Blocked(_) => Err(Omission::NoContext),
    }
}

/// What is left open is `Int`.
fn closed(glossary: &mut Glossary, of: &Type) -> String {
    let parts: Vec<String> = of.parts().into_iter().map(|part| closed(glossary, part)).collect();
    match of {
        Type::Function(..) => format!("(TFunction {})", parts.join(" ")),
        Type::Ref(_) => format!("(TRef {})", parts.join(" ")),
        Type::Data(data, _) => format!("(TData {} [{}])", glossary.number(*data), parts.join("; ")),
        _ => "TInt".into(),
    }
}

fn term(script: &mut Script, glossary: &mut Glossary, t: &Term) -> String {
    let children: Vec<String> =
        t.children().iter().map(|child| deep(|| term(script, glossary, child))).collect();
    let text = match t.kind() {
        Kind::Bound(index) => format!("(Var {})", natural(*index as usize)),
        Kind::Lam(..) => format!("(Lam {})", children.join(" ")),
        Kind::App(_) => format!("(App {})", children.join(" ")),
        Kind::Int(n) => format!("(Int ({n}))"),
        Kind::Op(op, _) => format!("(Op {} {})", operation(glossary, op), script.list(&children)),
        // A context that the kernel has accepted has nothing else.
        _ => "_".into(),
    };
    script.shared(text)
}

fn operation(glossary: &mut Glossary, op: &Op) -> String {
    match op {
        Op::Construct(it) => format!("(Construct {} {})", glossary.number(it.of()), natural(it.index())),
        Op::Match(of) => format!("(Match {})", glossary.number(*of)),
        Op::Primitive(it) => format!("(Primitive {})", primitive(*it)),
        Op::Rec => "Rec".into(),
        Op::Ref => "Ref".into(),
        Op::Read => "Read".into(),
        Op::Write => "Write".into(),
        Op::Omega => "Omega".into(),
        Op::Cell(_) | Op::Typed(_) | Op::Old | Op::Depth => "_".into(),
    }
}

fn primitive(primitive: Primitive) -> &'static str {
    match primitive {
        Primitive::Add => "Add",
        Primitive::Subtract => "Subtract",
        Primitive::Multiply => "Multiply",
        Primitive::Divide => "Divide",
        Primitive::Remainder => "Remainder",
        Primitive::Negate => "Negate",
        Primitive::Not => "Not",
        Primitive::Equal => "Equal",
        Primitive::Unequal => "Unequal",
        Primitive::Less => "Less",
        Primitive::AtMost => "AtMost",
        Primitive::Greater => "Greater",
        Primitive::AtLeast => "AtLeast",
    }
}
