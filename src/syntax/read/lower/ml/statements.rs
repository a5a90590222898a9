//! Whole statements of `ml`: terms, claims, definitions, `data` and the lines of a proof.

use super::names::function_of;
use super::types::{Site, as_field};
use super::{Lowering, within_size};
use crate::calculus::{Assertion, Header};
use crate::notation::Operator;
use crate::syntax::Chain;
use crate::syntax::declared::Declared;
use crate::syntax::read::lower::{Elaborator, Outcome, fail};
use crate::syntax::read::resolve::named_twice;
use crate::syntax::scope::Definition;
use crate::syntax::tree::{self, Def, ExprId, Exprs, Function, Head, Line, Sides, Tree, Variant};
use crate::term::{DataType, Features, Name, Op, Term, Type};
use std::sync::Arc;

impl Elaborator {
    pub fn ml_term(&mut self, id: ExprId, exprs: &Exprs) -> Option<Term> {
        let (term, _) = self.typed_term(exprs, &exprs[id].tokens, |lowering| lowering.whole(id))?;
        Some(term)
    }

    pub fn ml_chain(&mut self, sides: &Sides, exprs: &Exprs) -> Option<Chain> {
        self.typed_chain(sides, exprs, |lowering| {
            let variables = lowering.file.variables(&sides.header);
            let condition = sides.header.condition.map(|id| lowering.whole(id));
            let terms: Vec<Option<Term>> = sides.terms.iter().map(|id| lowering.whole(*id)).collect();
            let condition = condition.map_or(Some(None), |it| it.map(Some))?;
            let header = Header { variables: variables?, condition };
            Some(Chain { header, ..Chain::of(&terms.into_iter().collect::<Option<Vec<_>>>()?)? })
        })
    }

    fn variables(&mut self, header: &tree::Header) -> Option<Vec<(Name, Type)>> {
        let mut variables = Vec::new();
        for annotation in &header.annotations {
            let ty = self.recorded(self.ml_type(&annotation.ty, Site::Header))?;
            variables.extend(annotation.variables.iter().map(|it| (it.name, ty.clone())));
        }
        Some(variables)
    }

    /// `has_own_depth` says whether the claim binds that name.
    pub fn assertion(&mut self, line: &Line, exprs: &Exprs, has_own_depth: bool) -> Option<Assertion> {
        if let Some(condition) = line.header.condition {
            self.error("a line of a proof has no `when`; write `not c || t`", &exprs[condition].tokens);
        }
        let variables = self.variables(&line.header)?;
        let is_heading = line.word.is_heading();
        let mut lowering =
            Lowering { assertion: Some(has_own_depth), is_heading, ..Lowering::new(self, exprs) };
        let terms = line.terms.iter().map(|id| lowering.whole(*id)).collect::<Option<_>>()?;
        Some(Assertion { word: line.word, alone: line.alone, variables, terms })
    }

    pub fn ml_define(&mut self, def: &Def, tree: &Arc<Tree>) {
        let parameters = def.template.len();
        for function in &def.group.functions {
            let name = &function.name;
            let lowered =
                self.typed_term(&tree.exprs, &name.tokens, |it| it.attempt(|it| it.defined(def, function)));
            let Some((term, ty)) = lowered else {
                self.define_broken([name]);
                continue;
            };
            let body = with_own_type_variables(term.under_binders(parameters).unwrap_or(&term));
            if parameters == 0 && makes_cell_first(&body) && ty.has(&|part| matches!(part, Type::Ref(_))) {
                let message = format!(
                    "a definition is put in place at each use, so each use of `{0}` makes a new cell; to share one, write `let {0} = .. in`",
                    name.name
                );
                self.warnings.push((message, name.tokens.clone()));
            }
            let mut definition = Definition::new(name.name, parameters, body.clone(), body).written_as(tree);
            definition.is_ml = true;
            definition.ty = Some(ty);
            self.scope.define(definition);
        }
    }

    pub fn ml_declare(&mut self, head: &Head, variants: &[Variant], tree: &Arc<Tree>) {
        let Some(of) = self.recorded(self.ml_data_type(head, variants)) else {
            self.has_broken_data = true;
            return self.define_broken(variants.iter().map(|variant| &variant.name));
        };
        let arguments: Vec<Type> = head.parameters.iter().map(|it| Type::Variable(it.name)).collect();
        for constructor in of.constructors() {
            let body = function_of(Op::Construct(constructor));
            let fields = constructor.field_types(&arguments).unwrap_or_default();
            let mut definition = Definition::new(constructor.name(), 0, body.clone(), body).written_as(tree);
            definition.is_ml = true;
            definition.constructor = Some(constructor);
            definition.declared = Some(Declared::Typed(of));
            definition.ty = Some(
                fields
                    .into_iter()
                    .rfold(Type::Data(of, arguments.clone()), |result, field| Type::function(field, result)),
            );
            self.scope.define(definition);
        }
    }

    fn ml_data_type(&self, head: &Head, variants: &[Variant]) -> Outcome<DataType> {
        let name = head.name.name;
        if matches!(name.as_str(), "Int" | "Ref") {
            return fail(format!("`{name}` is built in; give this type another name"), &head.name.tokens);
        }
        if let Some(error) = named_twice("parameter", &head.parameters) {
            return Err(error.into());
        }
        let own = DataType::new(name, Vec::new());
        let field = |ty| Ok(as_field(&self.ml_type(ty, Site::Field(head, own))?, head, own));
        let constructor = |it| {
            let Variant { name, fields }: &Variant = it;
            Ok((name.name, fields.iter().map(field).collect::<Outcome<_>>()?))
        };
        Ok(DataType::typed(
            name,
            head.parameters.len(),
            variants.iter().map(constructor).collect::<Outcome<_>>()?,
        ))
    }
}

impl<'a> Lowering<'a> {
    /// One function of a `def`, as a function of the template's parameters.
    fn defined(&mut self, Def { template, group }: &'a Def, function: &'a Function) -> Outcome {
        if function.name.name == Operator::Cons.name() {
            return fail("`::` makes a list, so it cannot be defined", &function.name.tokens);
        }
        template.iter().for_each(|parameter| self.bind(parameter));
        self.template = self.depth;
        self.enter(group);
        let body = self.function(function, group)?;
        within_size(&body, &function.name.tokens)?;
        Ok(template.iter().rfold(body, |body, parameter| Term::lam(parameter.name, body)))
    }
}

/// A type variable means one type throughout a claim, but not inside `Typed(Any)`.
fn with_own_type_variables(body: &Term) -> Term {
    let is_variable = |part: &Type| matches!(part, Type::Variable(_));
    let mut has_one = false;
    body.visit(|part| match part.as_op() {
        Some((Op::Typed(ty), _)) => {
            has_one |= ty.has(&is_variable);
            **ty != Type::Any
        }
        _ => part.features().has(Features::ANNOTATED),
    });
    if has_one { Term::op(Op::Typed(Arc::new(Type::Any)), [body.clone()]) } else { body.clone() }
}

/// Whether it has a `ref` that does not wait for a call.
fn makes_cell_first(term: &Term) -> bool {
    let mut makes_one = false;
    term.visit(|part| {
        makes_one |= matches!(part.as_op(), Some((Op::Ref, _)));
        !part.is_closure() || matches!(part.note(), Some(crate::term::Note::Let(_)))
    });
    makes_one
}
