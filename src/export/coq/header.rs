//! The header of a claim in its theorem, with types as `coq/Typed/Statement.v` has them.

use super::glossary::{Glossary, constructor_name};
use super::layout::{Breaks, Doc};
use super::named::{Expr, Level};
use super::words::spelled;
use crate::notation::prelude;
use crate::stack::deep;
use crate::term::{Constructor, DataType, FieldType, Name, Type};

/// What a theorem about a typed claim is written with, besides the words of any theorem.
pub const VOCABULARY: [&str; 8] = ["Any", "Arg", "Data", "Own", "Total", "set", "type", "when"];

/// The type variables of a header, in reading order.
pub fn type_variables(variables: &[(Name, Type)]) -> Vec<Name> {
    let mut found = Vec::new();
    let mut pending: Vec<&Type> = variables.iter().rev().map(|(_, of)| of).collect();
    while let Some(of) = pending.pop() {
        match of {
            Type::Variable(name) if !found.contains(name) => found.push(*name),
            _ => pending.extend(of.parts().into_iter().rev()),
        }
    }
    found
}

impl Glossary {
    /// `sets` has the identifier of each type variable.
    pub fn header_type(&mut self, of: &Type, sets: &[(Name, String)]) -> Expr {
        let head = match of {
            Type::Variable(name) => {
                sets.iter().find(|(own, _)| own == name).map(|(_, set)| set.clone()).unwrap_or_default()
            }
            Type::Data(of, _) => self.data_type(*of),
            Type::Total(..) => "Total".into(),
            Type::Any => "Any".into(),
            // No header outside `ml` has these.
            Type::Unknown(_) | Type::Int | Type::Function(..) | Type::Ref(_) => "_".into(),
        };
        Expr::name(head).call(of.parts().into_iter().map(|part| self.header_type(part, sets).at(Level::Atom)))
    }

    /// The name of a data type, which is defined when it is first asked for.
    fn data_type(&mut self, of: DataType) -> String {
        if let Some(name) = self.types.get(&of) {
            return name.clone();
        }
        let constructors = of.constructors().map(|constructor| self.fields(constructor)).collect();
        let name = match of.constructors().find(|it| prelude::is_tuple(*it)) {
            Some(tuple) => self.global(&format!("Tuple{}", tuple.fields())),
            None => self.global(&spelled(of.name())),
        };
        let count = of.signature().map_or(0, |signature| signature.parameters);
        let parameters: Vec<String> = (0..count).map(|number| format!("a{number}")).collect();
        let binders = if count == 0 { String::new() } else { format!(" ({} : type)", parameters.join(" ")) };
        let arguments = Doc::list(Breaks::AsNeeded, parameters.into_iter().map(Doc::word).collect());
        let body = Expr::name("Data").call([Doc::list(Breaks::Aligned, constructors), arguments]);
        let heading = Doc::word(format!("Definition {name}{binders} : type :="));
        self.types_text += &Doc::filled([heading, body.0]).sentence();
        self.types.insert(of, name.clone());
        name
    }

    /// `(* Cons *) [Arg 0; Own [Arg 0]]`
    fn fields(&mut self, constructor: Constructor) -> Doc {
        let of = constructor.of();
        let declared = of.signature().and_then(|signature| signature.fields.get(constructor.index()));
        let fields = declared.into_iter().flatten().map(|field| self.field(field).0).collect();
        Doc::list(Breaks::AsNeeded, fields).between(&format!("(* {} *) ", constructor_name(constructor)), "")
    }

    fn field(&mut self, field: &FieldType) -> Expr {
        match field {
            FieldType::Parameter(index) => Expr::name("Arg").call([Doc::word(index.to_string())]),
            FieldType::Own(parts) => {
                let parts = parts.iter().map(|part| self.field(part).0).collect();
                Expr::name("Own").call([Doc::list(Breaks::AsNeeded, parts)])
            }
            FieldType::Data(of, parts) => {
                let name = deep(|| self.data_type(*of));
                Expr::name(name).call(parts.iter().map(|part| self.field(part).at(Level::Atom)))
            }
            // No declaration outside `ml` has these.
            FieldType::Int | FieldType::Function(..) | FieldType::Ref(_) => Expr::name("_"),
        }
    }
}
