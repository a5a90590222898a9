//! Tokens to a tree.
//!
//! A sign that is seen must be followed by its operand, which `.not()` insists on. Otherwise each enclosing
//! construct would try a faulty operand again, and an error would take exponential time.

use super::lexer::{Spanned, Token};
use super::tree::{Binder, Expr, Field, Form, Head, Operator, Pattern, Problem, Type};
use crate::syntax::diagnostic::{Diagnostics, Span};
use chumsky::error::{RichPattern, RichReason};
use chumsky::input::MappedInput;
use chumsky::prelude::*;

type Tokens<'a> = MappedInput<'a, Token<'a>, SimpleSpan, &'a [Spanned<'a>]>;
type Fault<'a> = Rich<'a, Token<'a>>;
type Rule<'a, T> = Boxed<'a, 'a, Tokens<'a>, T, extra::Err<Fault<'a>>>;

#[derive(Clone, Copy)]
enum Grouping {
    Left,
    Right,
}

/// From tightest to loosest.
const LEVELS: [(Grouping, &[(&str, Operator)]); 7] = {
    use {Grouping::*, Operator::*};
    [
        (Left, &[("*", Times), ("/", Divide), ("mod", Modulo), ("%", Modulo)]),
        (Left, &[("+", Plus), ("-", Minus)]),
        (Right, &[("=>", Implies), ("==>", Implies)]),
        (
            Left,
            &[
                ("=", Equal),
                ("==", Equal),
                ("<>", Unequal),
                ("<", Less),
                (">", Greater),
                ("<=", AtMost),
                (">=", AtLeast),
            ],
        ),
        (Right, &[("&&", And)]),
        (Right, &[("||", Or)]),
        (Right, &[("::", Cons)]),
    ]
};

/// The label of what may follow any expression, and so is not worth naming in an error.
const MORE: &str = "more of the expression";
const WIDEST_TUPLE: usize = 1000;

pub fn problem<'a>(tokens: &'a [Spanned<'a>]) -> Result<Problem<'a>, Diagnostics> {
    let stated = fixed("_").labelled(MORE).ignore_then(written_type()).or_not();
    let sign = fixed("|||").ignore_then(stated).map_with(|stated, extra| (stated, range(extra.span())));
    let side = sequence();
    let problem = group((side.clone(), sign, side)).map(|(left, (stated, sign), right)| Problem {
        sides: [left, right],
        stated,
        sign,
    });
    let end = tokens.last().map_or(0, |(_, span)| span.end);
    problem.parse(tokens.split_token_span((end..end).into())).into_result().map_err(|faults| {
        let mut errors = Diagnostics::default();
        for fault in faults {
            errors.report(range(*fault.span()), in_words(&fault));
        }
        errors
    })
}

fn in_words(fault: &Fault) -> String {
    if let RichReason::Custom(words) = fault.reason() {
        return words.clone();
    }
    const END: &str = "the end of the file";
    let name = |pattern: &RichPattern<Token>| match pattern {
        RichPattern::Token(token) => Some((**token).to_string()),
        RichPattern::Label(label) if label != MORE => Some(label.to_string()),
        RichPattern::EndOfInput => Some(END.into()),
        _ => None,
    };
    let expected: Vec<String> = fault.expected().filter_map(name).collect();
    let found = fault.found().map_or(END.into(), Token::to_string);
    match expected.is_empty() {
        true => format!("{found} cannot stand here"),
        false => format!("expected {}, found {found}", expected.join(" or ")),
    }
}

fn range(span: SimpleSpan) -> Span {
    span.into_range()
}

fn fixed<'a>(text: &'a str) -> Rule<'a, ()> {
    just(Token::Fixed(text)).ignored().boxed()
}

/// A sign that carries an expression on.
fn further<'a>(text: &'a str) -> Rule<'a, ()> {
    fixed(text).labelled(MORE).boxed()
}

fn name<'a>() -> Rule<'a, &'a str> {
    select! { Token::Name(name) => name }.labelled("a name").boxed()
}

fn equals<'a>() -> Rule<'a, ()> {
    fixed("=").or(fixed("==")).labelled("`=`").boxed()
}

fn annotation<'a>() -> Rule<'a, ()> {
    just(Token::Annotation).labelled(MORE).or_not().ignored().boxed()
}

fn unit<'a>() -> Rule<'a, ()> {
    fixed("(").then_ignore(further(")")).boxed()
}

fn binder<'a>() -> Rule<'a, Binder<'a>> {
    let binder = choice((name().map(Binder::Name), fixed("_").to(Binder::Ignored), unit().to(Binder::Unit)));
    binder.labelled("a name").boxed()
}

fn pattern<'a>() -> Rule<'a, Pattern<'a>> {
    let binders = binder().separated_by(fixed(",")).at_least(1).collect::<Vec<_>>();
    let bracketed = binders.delimited_by(fixed("("), fixed(")")).map(|binders| match binders[..] {
        [binder] => Pattern::One(binder),
        _ => Pattern::Tuple(binders),
    });
    binder().map(Pattern::One).or(bracketed).labelled("a name").boxed()
}

fn located<'a>(
    form: impl Parser<'a, Tokens<'a>, Form<'a>, extra::Err<Fault<'a>>> + 'a,
) -> Rule<'a, Expr<'a>> {
    form.map_with(|form, extra| Expr::new(form, range(extra.span()))).boxed()
}

fn joined<'a>(
    left: Expr<'a>,
    right: Expr<'a>,
    form: impl FnOnce(Expr<'a>, Expr<'a>) -> Form<'a>,
) -> Expr<'a> {
    let span = left.span.start..right.span.end;
    Expr::new(form(left, right), span)
}

/// `e; e; ..`, with an optional last `;`.
fn sequence<'a>() -> Rule<'a, Expr<'a>> {
    let sequence = recursive(|sequence| {
        let sequence = sequence.boxed();
        let rest = sequence.clone().map(Some).or(fixed("-").not().map(|()| None));
        let rest = further(";").ignore_then(rest).or(fixed(";").not().map(|()| None));
        tuple(operation(sequence)).then(rest).map(|(first, rest)| match rest {
            Some(rest) => joined(first, rest, Form::Sequence),
            None => first,
        })
    });
    sequence.boxed()
}

/// `e, e, ..`, or one `e`.
fn tuple<'a>(field: Rule<'a, Expr<'a>>) -> Rule<'a, Expr<'a>> {
    let fields =
        field.separated_by(further(",")).at_least(1).collect::<Vec<_>>().then_ignore(fixed(",").not());
    let tuple = fields.map_with(|fields, extra| match <[Expr; 1]>::try_from(fields) {
        Ok([only]) => only,
        Err(fields) => Expr::new(Form::Tuple(fields), range(extra.span())),
    });
    tuple.boxed()
}

/// Operands, with the operators of [`LEVELS`] between them.
fn operation<'a>(sequence: Rule<'a, Expr<'a>>) -> Rule<'a, Expr<'a>> {
    let operation = recursive(|operation| {
        let operation = operation.boxed();
        let open = binding(sequence.clone()).or(branching(sequence.clone(), operation.clone()));
        let write = name().then_ignore(further(":=")).then(tuple(operation));
        let write = located(write.map(|(cell, content)| Form::Write(cell, content)));
        let atom = atom(sequence);
        let application = atom.clone().foldl(atom.labelled(MORE).repeated(), |function, argument| {
            joined(function, argument, Form::Apply)
        });
        let operand = choice((open, write, application)).labelled("an expression");
        let prefix = choice(["-", "not", "fst", "snd", "_print_"].map(|sign| fixed(sign).to(sign)));
        let prefixed = prefix
            .labelled("an expression")
            .repeated()
            .foldr_with(operand, |sign, operand, extra| prefixed(sign, operand, range(extra.span())));
        LEVELS.into_iter().fold(prefixed.boxed(), level)
    });
    operation.boxed()
}

fn prefixed<'a>(sign: &str, operand: Expr<'a>, span: Span) -> Expr<'a> {
    let form = match sign {
        "-" => Form::Negate(operand),
        "not" => Form::Not(operand),
        "fst" => Form::Project(operand, Field { index: 0, count: 2 }),
        "snd" => Form::Project(operand, Field { index: 1, count: 2 }),
        _ => {
            let body = Expr::new(Form::Unit, span.clone());
            Form::Let { pattern: Pattern::One(Binder::Ignored), value: operand, body }
        }
    };
    Expr::new(form, span)
}

fn level<'a>(
    operand: Rule<'a, Expr<'a>>,
    (grouping, signs): (Grouping, &[(&'a str, Operator)]),
) -> Rule<'a, Expr<'a>> {
    let signs: Vec<_> = signs.iter().map(|(sign, operator)| further(sign).to(*operator)).collect();
    let sign = choice(signs).boxed();
    let binary =
        |left, operator, right| joined(left, right, |left, right| Form::Binary(left, operator, right));
    let rest = sign.clone().then(operand.clone()).repeated().collect::<Vec<_>>().then_ignore(sign.not());
    let chain = operand.then(rest).map(move |(first, rest)| match grouping {
        Grouping::Left => {
            rest.into_iter().fold(first, |left, (operator, right)| binary(left, operator, right))
        }
        Grouping::Right => {
            let tail = rest
                .into_iter()
                .rev()
                .reduce(|(operator, right), (before, left)| (before, binary(left, operator, right)));
            tail.into_iter().fold(first, |left, (operator, right)| binary(left, operator, right))
        }
    });
    chain.boxed()
}

/// `fun`, `let` and `ref`, whose bodies take in a `;`.
fn binding<'a>(sequence: Rule<'a, Expr<'a>>) -> Rule<'a, Expr<'a>> {
    let parameter = pattern().then_ignore(annotation());
    let own_name = name().map(Some).or(fixed("_").map(|()| None)).labelled("a name");
    let head =
        own_name.clone().then(parameter.clone()).or(parameter.clone().map(|parameter| (None, parameter)));
    let function = fixed("fun")
        .ignore_then(head)
        .then(fixed("->").ignore_then(sequence.clone()))
        .map(|((name, parameter), body)| Form::Function { name, parameter, body });

    let value = equals().ignore_then(sequence.clone());
    let body = fixed("in").ignore_then(sequence);
    let parameters = parameter.repeated().at_least(1).collect::<Vec<_>>();
    let local_function = group((further("rec").or_not(), own_name, parameters, value.clone())).map_with(
        |(rec, name, parameters, body), extra| {
            let function = curried(rec.and(name), parameters, body, range(extra.span()));
            (Pattern::One(name.map_or(Binder::Ignored, Binder::Name)), function)
        },
    );
    let local = fixed("let")
        .ignore_then(local_function.or(pattern().then(value.clone())))
        .then(body.clone())
        .map(|((pattern, value), body)| Form::Let { pattern, value, body });
    let cell = group((fixed("ref"), name(), value, body)).map(|((), cell, content, body)| Form::Ref {
        cell,
        content,
        body,
    });
    located(choice((function, local, cell)))
}

fn curried<'a>(name: Option<&'a str>, parameters: Vec<Pattern<'a>>, body: Expr<'a>, span: Span) -> Expr<'a> {
    parameters.into_iter().enumerate().rfold(body, |body, (index, parameter)| {
        Expr::new(Form::Function { name: name.filter(|_| index == 0), parameter, body }, span.clone())
    })
}

/// `if` and `match`, whose branches stop at a `;`. The last branch of a `match` stops at a `,` too.
fn branching<'a>(sequence: Rule<'a, Expr<'a>>, operation: Rule<'a, Expr<'a>>) -> Rule<'a, Expr<'a>> {
    let branch = tuple(operation.clone());
    let otherwise =
        further("else").ignore_then(branch.clone()).map(Some).or(fixed("else").not().map(|()| None));
    let conditional =
        group((sequence.clone().delimited_by(fixed("if"), fixed("then")), branch.clone(), otherwise))
            .map(|(condition, then, otherwise)| Form::If { condition, then, otherwise });

    let list = sequence.delimited_by(fixed("match"), fixed("with").then(further("|").or_not()));
    let if_empty = group((fixed("["), fixed("]"), fixed("->"))).ignore_then(branch);
    let cons = binder().then_ignore(fixed("::")).then(binder()).delimited_by(fixed("|"), fixed("->"));
    let matching =
        group((list, if_empty, cons, operation)).map(|(list, if_empty, (head, tail), otherwise)| {
            Form::Match { list, if_empty, head, tail, otherwise }
        });
    located(conditional.or(matching))
}

fn atom<'a>(sequence: Rule<'a, Expr<'a>>) -> Rule<'a, Expr<'a>> {
    let sync = fixed("_sync_").then(annotation());
    let ignoring = sync.clone().map_with(|_, extra| Form::Function {
        name: None,
        parameter: Pattern::One(Binder::Ignored),
        body: Expr::new(Form::Unit, range(extra.span())),
    });
    let simple = choice((
        select! {
            Token::Name(name) => Form::Variable(name),
            Token::Number(digits) => Form::Number(digits),
            Token::Fixed("true") => Form::Truth(true),
            Token::Fixed("false") => Form::Truth(false),
            Token::Fixed("_bot_") => Form::Never,
        },
        fixed("!").ignore_then(name()).map(Form::Read),
        sync.or_not().then(unit()).map(|_| Form::Unit),
        ignoring,
        fixed("[").then(fixed("]")).map(|_| Form::Nil),
    ));
    let bracketed = |open, close| sequence.clone().delimited_by(fixed(open), fixed(close));
    let atom = choice((located(simple), bracketed("(", ")"), bracketed("begin", "end")));
    let change = fixed(":=").ignore_then(sequence.clone()).or_not();
    let index = field().then(change).delimited_by(further("["), fixed("]"));
    let indexed = atom.foldl_with(index.repeated(), |tuple, (field, change), extra| {
        let form = match change {
            Some(value) => Form::Update(tuple, field, value),
            None => Form::Project(tuple, field),
        };
        Expr::new(form, range(extra.span()))
    });
    indexed.boxed()
}

/// `i/n`
fn field<'a>() -> Rule<'a, Field> {
    let number =
        select! { Token::Number(digits) => digits.parse().unwrap_or(usize::MAX) }.labelled("a number");
    let field = number.then_ignore(fixed("/")).then(number).validate(|(index, count), extra, errors| {
        if !(2..=WIDEST_TUPLE).contains(&count) {
            errors.emit(Rich::custom(extra.span(), format!("a tuple has from 2 to {WIDEST_TUPLE} fields")));
        } else if index >= count {
            errors
                .emit(Rich::custom(extra.span(), format!("the fields are numbered from 0 to {}", count - 1)));
        }
        Field { index, count }
    });
    field.boxed()
}

fn written_type<'a>() -> Rule<'a, Type> {
    let whole = recursive(|whole| {
        let base = select! {
            Token::Name("unit") => Head::Unit,
            Token::Name("bool") => Head::Bool,
            Token::Name("int") => Head::Int,
        };
        let base = base.map(|head| Type { head, parts: Vec::new() });
        let atom = base.or(whole.clone().delimited_by(fixed("("), fixed(")"))).labelled("a type");
        let lists = just(Token::Name("list")).labelled(MORE).repeated();
        let list = atom.foldl(lists, |item, _| Type { head: Head::List, parts: vec![item] });
        let fields = list.separated_by(further("*")).at_least(1).collect::<Vec<_>>();
        let product = fields.map(|fields| match <[Type; 1]>::try_from(fields) {
            Ok([only]) => only,
            Err(parts) => Type { head: Head::Tuple, parts },
        });
        product.then(further("->").ignore_then(whole).or_not()).map(|(from, to)| match to {
            Some(to) => Type { head: Head::Function, parts: vec![from, to] },
            None => from,
        })
    });
    whole.boxed()
}
