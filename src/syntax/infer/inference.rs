//! What is known while one statement is inferred, and the types of its names.

use super::Scheme;
use super::excuses::is_slip;
use super::fault::{Clash, Demand, Fault, Kin, Stop};
use super::types::{DYNAMIC, Mismatch, Type, Types};
use crate::syntax::Scope;
use crate::syntax::tree::{Def, ExprId, Exprs, Function, Group, Ident, Meaning, Tokens};
use crate::term::Name;
use rustc_hash::{FxHashMap, FxHashSet};

pub type Outcome<T = Type> = Result<T, Stop>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// Every mismatch ends it.
    Strict,
    /// Only a slip ends it, and a variable that is used as a function may have another type at each use.
    Lenient,
}

/// Whether a type met a demand, or was let off.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    Met,
    Excused,
}

enum Binding {
    Plain(Type),
    General(Scheme),
}

pub struct Inference<'a> {
    pub exprs: &'a Exprs,
    pub scope: &'a Scope,
    pub mode: Mode,
    pub types: Types,
    /// Without the prelude, numerals are Church's.
    pub has_prelude: bool,
    /// By the token of the binder.
    bound: FxHashMap<usize, Binding>,
    /// Each has one type in all the sides of a claim.
    pub free: FxHashMap<Name, Type>,
    /// The tokens of the variables that stand before `::` in a pattern.
    pub heads: FxHashSet<usize>,
    /// What the innermost recursive function gives.
    pub recursive_result: Option<Type>,
    /// The latest expression that stands where a function is needed.
    pub needed_as_function: Option<ExprId>,
    pub has_control: bool,
}

impl<'a> Inference<'a> {
    pub fn new(exprs: &'a Exprs, scope: &'a Scope, mode: Mode) -> Inference<'a> {
        Inference {
            exprs,
            scope,
            mode,
            types: Types::new(),
            has_prelude: scope.has_prelude(),
            bound: FxHashMap::default(),
            free: FxHashMap::default(),
            heads: FxHashSet::default(),
            recursive_result: None,
            needed_as_function: None,
            has_control: false,
        }
    }

    pub fn sides(&mut self, sides: &[ExprId]) -> Outcome<()> {
        let types = self.each(sides)?;
        // After a jump, a side ends with something else than its own result.
        if !self.has_control {
            self.alike(Kin::Side, sides, &types)?;
        }
        Ok(())
    }

    /// A scheme for each function. The parameters of a template come first in it.
    pub fn definition(&mut self, Def { template, group }: &Def) -> Outcome<Vec<Scheme>> {
        self.types.level += 1;
        let parameters: Vec<Type> = template.iter().map(|name| self.bind_fresh(name)).collect();
        let functions = self.functions(&group.functions, group.is_recursive)?;
        self.types.level -= 1;
        let mut schemes = Vec::new();
        for (function, name) in functions.into_iter().zip(group.names()) {
            let whole = self.types.function(&parameters, function, &name.tokens);
            let mut scheme = self.types.generalise(whole)?;
            scheme.has_control = self.has_control;
            schemes.push(scheme);
        }
        Ok(schemes)
    }

    /// Binds what a `let` gives.
    pub fn group(&mut self, group: &Group) -> Outcome<()> {
        self.types.level += 1;
        let functions = self.functions(&group.functions, group.is_recursive)?;
        self.types.level -= 1;
        for (function, name) in functions.into_iter().zip(group.names()) {
            let scheme = self.types.generalise(function)?;
            self.bound.insert(name.tokens.start, Binding::General(scheme));
        }
        Ok(())
    }

    pub fn functions(&mut self, functions: &[Function], is_recursive: bool) -> Outcome<Vec<Type>> {
        let mut wholes = Vec::new();
        let mut results = Vec::new();
        for Function { name, parameters, .. } in functions {
            let parameters = self.parameters(parameters)?;
            let result = self.types.fresh();
            let whole = self.types.function(&parameters, result, &name.tokens);
            self.bind(name, whole);
            wholes.push(whole);
            results.push(result);
        }
        let outer = self.recursive_result;
        for (function, result) in functions.iter().zip(results) {
            self.recursive_result = if is_recursive { Some(result) } else { outer };
            self.check(function.body, result, Demand::Recursion)?;
        }
        self.recursive_result = outer;
        Ok(wholes)
    }

    pub fn bind(&mut self, name: &Ident, ty: Type) {
        self.bound.insert(name.tokens.start, Binding::Plain(ty));
    }

    fn bind_fresh(&mut self, name: &Ident) -> Type {
        let ty = self.types.fresh();
        self.bind(name, ty);
        ty
    }

    /// The type of `name`, which is written at `token`.
    pub fn name(&mut self, name: Name, token: usize) -> Outcome {
        let origin = &(token..token + 1);
        match self.exprs.meaning(token) {
            Some(Meaning::Bound(binder) | Meaning::Typed(binder)) => match self.bound.get(&(binder as usize))
            {
                Some(Binding::Plain(ty)) => Ok(*ty),
                Some(Binding::General(scheme)) => Ok(self.types.instantiate(scheme, origin)?),
                None => Ok(DYNAMIC),
            },
            Some(Meaning::Defined(id)) => match self.scope[id].scheme.get() {
                Some(scheme) => {
                    self.has_control |= scheme.has_control;
                    Ok(self.types.instantiate(scheme, origin)?)
                }
                None => Ok(self.predefined(name, origin)),
            },
            Some(Meaning::Free | Meaning::Builtin) => {
                Ok(*self.free.entry(name).or_insert_with(|| self.types.fresh_at(0)))
            }
            None => Ok(DYNAMIC),
        }
    }

    fn predefined(&mut self, name: Name, origin: &Tokens) -> Type {
        let any = self.types.fresh();
        match name.as_str() {
            "I" => self.types.function(&[any], any, origin),
            "Omega" => any,
            _ => DYNAMIC,
        }
    }

    pub fn check(&mut self, id: ExprId, expected: Type, demand: Demand) -> Outcome<Fit> {
        let found = self.expr(id)?;
        let exprs = self.exprs;
        self.require(&exprs[id].tokens, found, expected, demand)
    }

    pub fn require(&mut self, at: &Tokens, found: Type, expected: Type, demand: Demand) -> Outcome<Fit> {
        match self.types.unify(found, expected) {
            Ok(()) => Ok(Fit::Met),
            Err(Mismatch::Exploded) => Err(Stop::Exploded),
            Err(Mismatch::Cycle) => self.excuse(),
            Err(Mismatch::Clash { found: one, expected: other }) => {
                let clash = Clash { at: at.clone(), found, expected, parts: (one, other), demand };
                if is_slip(&clash, self)? { Err(Fault::Clash(clash).into()) } else { self.excuse() }
            }
        }
    }

    pub fn excuse(&self) -> Outcome<Fit> {
        match self.mode {
            Mode::Strict => Err(Stop::Untyped),
            Mode::Lenient => Ok(Fit::Excused),
        }
    }

    /// The one type of `ids`, which have been found to have `types`.
    pub fn alike(&mut self, kin: Kin, ids: &[ExprId], types: &[Type]) -> Outcome {
        let exprs = self.exprs;
        let mut typed = ids.iter().zip(types).filter(|(_, ty)| **ty != DYNAMIC);
        let Some((first, &expected)) = typed.next() else {
            return Ok(if ids.is_empty() { self.types.fresh() } else { DYNAMIC });
        };
        let mut model = first;
        for (id, found) in typed {
            let says_nothing_yet = self.types.is_variable(expected);
            let demand = Demand::Like(kin, exprs[*model].tokens.clone());
            if self.require(&exprs[*id].tokens, *found, expected, demand)? == Fit::Excused {
                return Ok(DYNAMIC);
            }
            if says_nothing_yet {
                model = id;
            }
        }
        Ok(expected)
    }
}
