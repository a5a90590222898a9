//! The data types of a file of claims: their numbers, their signature, and definitions that name their parts.

use crate::export::coq::glossary::{Glossary, constructor_name, function_type, numbered};
use crate::export::coq::layout::{Breaks, Doc};
use crate::export::coq::named::{Expr, Level};
use crate::export::coq::words::{comment, spelled};
use crate::term::{Constructor, DataType, Name, Type, builtin};
use rustc_hash::FxHashMap;

/// `Bool` and `()` have the numbers below it.
const FIRST_DECLARED: usize = 2;

#[derive(Default)]
pub struct Data {
    /// In the order of their numbers, each with its name.
    declared: Vec<(DataType, String)>,
    constructors: FxHashMap<Constructor, String>,
    matches: FxHashMap<DataType, String>,
}

impl Data {
    /// How many parameters each type has that is declared so far.
    pub fn parameters(&self) -> impl Iterator<Item = usize> {
        self.declared.iter().map(|(of, _)| parameters(*of))
    }
}

impl Glossary {
    /// A type is declared when its number is first asked for, and so are the types of its fields.
    pub(super) fn number(&mut self, of: DataType) -> usize {
        let built_in = [builtin::booleans(), builtin::unit().of()];
        let mut known = built_in.into_iter().chain(self.data.declared.iter().map(|(it, _)| *it));
        if let Some(number) = known.position(|it| it == of) {
            return number;
        }
        let number = FIRST_DECLARED + self.data.declared.len();
        let arguments = numbered("a", parameters(of));
        let body = format!("TData {number} [{}]", arguments.join("; "));
        let name = self.described(&type_name(of), &binders(&arguments, "type"), &body);
        self.data.declared.push((of, name));
        for field in of.constructors().flat_map(field_types) {
            self.type_of(&field, &FxHashMap::default());
        }
        number
    }

    /// `variables` has the identifier of each type variable. An unknown is a parameter of a declaration.
    pub(super) fn type_of(&mut self, of: &Type, variables: &FxHashMap<Name, String>) -> Expr {
        let head = match of {
            Type::Function(argument, result) => {
                let argument = self.type_of(argument, variables).at(Level::Application);
                let result = self.type_of(result, variables).0.between("⇒ ", "");
                return Expr(Doc::filled([argument, result]), Level::Binder);
            }
            Type::Unknown(index) => return Expr::name("TParameter").call([Doc::word(index.to_string())]),
            Type::Variable(name) if let Some(name) = variables.get(name) => name.clone(),
            Type::Ref(_) => "TRef".into(),
            Type::Data(data, _) => match self.number(*data) {
                0 => "TBool".into(),
                1 => "TUnit".into(),
                number => self.data.declared[number - FIRST_DECLARED].1.clone(),
            },
            // What is left open may be any type.
            Type::Int | Type::Variable(_) | Type::Any | Type::Total(..) => return Expr::name("TInt"),
        };
        let parts: Vec<Doc> =
            of.parts().into_iter().map(|it| self.type_of(it, variables).at(Level::Atom)).collect();
        Expr::name(head).call(parts)
    }

    pub(super) fn constructor_in_ml(&mut self, constructor: Constructor) -> String {
        if let Some(name) = self.data.constructors.get(&constructor) {
            return name.clone();
        }
        let number = self.number(constructor.of());
        let fields = numbered("x", constructor.fields());
        let body = format!("node (Construct {number} {}) [{}]", constructor.index(), fields.join("; "));
        let name = self.described(&constructor_name(constructor), &binders(&fields, "expr"), &body);
        self.data.constructors.insert(constructor, name.clone());
        name
    }

    pub(super) fn match_in_ml(&mut self, of: DataType) -> String {
        if let Some(name) = self.data.matches.get(&of) {
            return name.clone();
        }
        let mut parameters = "(t : expr)".to_owned();
        let mut children = "t".to_owned();
        for (constructor, branch) in of.constructors().zip(numbered("b", of.constructors().len())) {
            parameters += &format!(" ({branch} : {})", function_type(constructor.fields()));
            children += &match numbered(" x", constructor.fields()).concat() {
                none if none.is_empty() => format!("; {branch}"),
                fields => format!("; λ{fields}, {branch}{fields}"),
            };
        }
        let body = format!("node (Match {}) [{children}]", self.number(of));
        let name = self.described(&format!("match_{}", type_name(of)), &parameters, &body);
        self.data.matches.insert(of, name.clone());
        name
    }

    fn described(&mut self, wanted: &str, parameters: &str, body: &str) -> String {
        let (name, text) = self.definition(wanted, parameters, body);
        self.encodings_text += &text;
        name
    }

    /// Defines the signature, and `≃` at it. No type may be declared afterwards.
    pub(super) fn close_signature(&mut self) {
        let types = self.data.declared.clone();
        let declarations = types.iter().map(|(of, _)| self.declaration(*of)).collect();
        let heading = Doc::word("Definition declared : signature :=");
        let signature = Doc::group(Breaks::Everywhere, [heading, Doc::list(Breaks::Aligned, declarations)]);
        self.encodings_text += &comment("For each data type, for each constructor, the types of its fields.");
        self.encodings_text += &signature.sentence();
        self.encodings_text += "Notation \"As ⊢ t ≃ s : B\" := (equivalent_at declared As t s B).\n";
    }

    fn declaration(&mut self, of: DataType) -> Doc {
        let mut constructors = Vec::new();
        for constructor in of.constructors() {
            let fields = field_types(constructor);
            let fields = fields.iter().map(|field| self.type_of(field, &FxHashMap::default()).0).collect();
            constructors.push(labelled(constructor, Doc::list(Breaks::AsNeeded, fields)));
        }
        Doc::list(Breaks::Aligned, constructors)
    }
}

pub fn labelled(constructor: Constructor, doc: Doc) -> Doc {
    doc.between(&format!("(* {} *) ", constructor_name(constructor)), "")
}

fn parameters(of: DataType) -> usize {
    of.signature().map_or(0, |signature| signature.parameters)
}

fn field_types(constructor: Constructor) -> Vec<Type> {
    let parameters: Vec<Type> = (0..parameters(constructor.of())).map(Type::Unknown).collect();
    constructor.field_types(&parameters).unwrap_or_default()
}

fn type_name(of: DataType) -> String {
    let tuple = of.constructors().find(|it| builtin::is_tuple(*it));
    tuple.map_or_else(|| spelled(of.name()), |tuple| format!("Tuple{}", tuple.fields()))
}

fn binders(names: &[String], sort: &str) -> String {
    if names.is_empty() { String::new() } else { format!("({} : {sort})", names.join(" ")) }
}
