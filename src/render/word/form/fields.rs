//! Checks the names in a form's tags against what a record can hold. Filling the form would try only the
//! branches that today's data take, and before anything is measured it would try no result at all.

use super::open::{Form, Part};
use super::tags::Kind;
use crate::diagnostic::{Catalogue, Diagnostic, Faults, Message, Result, Severity, msg, suggestion};
use crate::programme::schema;
use crate::record::Record;
use crate::render::Settings;
use indexmap::IndexMap;
use serde_json::Value as Json;
use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::LazyLock;

/// The names of a characteristic's single results, and of those at each point.
#[derive(Clone, Default)]
pub struct ResultNames {
    pub single: BTreeSet<String>,
    pub at_points: BTreeSet<String>,
}

/// What a value has inside.
#[derive(Clone)]
enum Shape {
    Unknown,
    Scalar,
    List(Rc<Shape>),
    Fields(Rc<IndexMap<String, Shape>>),
    /// Fields of which the data may bring more.
    Results(Rc<IndexMap<String, Shape>>),
    /// A characteristic of several samples.
    Samples(Rc<IndexMap<String, Shape>>),
}

static RECORD: LazyLock<Json> = LazyLock::new(schema::of_output::<Record>);
static SETTINGS: LazyLock<Json> = LazyLock::new(schema::of_output::<Settings>);

/// Filters after which a list still has the same items, and those that give one of them.
const KEEPING: [&str; 7] = ["selectattr", "rejectattr", "sort", "list", "reverse", "unique", "select"];
const PICKING: [&str; 2] = ["first", "last"];

impl Shape {
    fn of(schema: &Json, whole: &Json) -> Shape {
        if let Some(target) = schema["$ref"].as_str().and_then(|reference| whole.pointer(reference.get(1..)?)) {
            return Shape::of(target, whole);
        }
        let branches = ["allOf", "anyOf", "oneOf"].iter().filter_map(|keyword| schema[keyword].as_array()).flatten();
        let is_a = |kind: &str| schema["type"] == kind || schema["type"][0] == kind;
        match (&branches.filter(|own| own["type"] != "null").collect::<Vec<_>>()[..], schema["properties"].as_object())
        {
            ([only], _) => Shape::of(only, whole),
            ([], Some(fields)) => {
                Shape::Fields(Rc::new(fields.iter().map(|(name, own)| (name.clone(), Shape::of(own, whole))).collect()))
            }
            ([], None) if is_a("array") => Shape::List(Rc::new(Shape::of(&schema["items"], whole))),
            ([], None) if ["string", "number", "integer", "boolean"].into_iter().any(is_a) => Shape::Scalar,
            _ => Shape::Unknown,
        }
    }

    fn fields(&self) -> IndexMap<String, Shape> {
        if let Shape::Fields(fields) = self { (**fields).clone() } else { IndexMap::new() }
    }

    fn item(&self) -> Shape {
        if let Shape::List(item) = self { (**item).clone() } else { Shape::Unknown }
    }

    /// The shape of a characteristic that has these results.
    fn with_results(&self, names: &ResultNames) -> Shape {
        let scalars = |names: &BTreeSet<String>| {
            names.iter().map(|name| (name.clone(), Shape::Scalar)).collect::<IndexMap<_, _>>()
        };
        let mut fields = self.fields();
        let [mut point, mut group] =
            ["points", "groups"].map(|name| fields.get(name).map(|own| own.item().fields()).unwrap_or_default());
        let results = Shape::Results(Rc::new(scalars(&names.single)));
        point.extend(scalars(&names.at_points));
        group.insert("results".into(), results.clone());
        fields.insert("results".into(), results);
        fields.insert("points".into(), Shape::List(Rc::new(Shape::Results(Rc::new(point)))));
        fields.insert("groups".into(), Shape::List(Rc::new(Shape::Fields(Rc::new(group)))));
        Shape::Fields(Rc::new(fields))
    }
}

/// The names that a form starts from.
fn roots(record: &Record, results: &IndexMap<String, ResultNames>) -> IndexMap<String, Shape> {
    let mut fields = Shape::of(&RECORD, &RECORD).fields();
    let general = fields.get("characteristics").map_or(Shape::Unknown, Shape::item);
    let mut any = ResultNames::default();
    let by_id = results.iter().map(|(id, names)| {
        any.single.extend(names.single.iter().cloned());
        any.at_points.extend(names.at_points.iter().cloned());
        let (one, has_samples) = (general.with_results(names), record.instrument.samples.len() > 1);
        let mut own = one.fields();
        own.retain(|name, _| !has_samples || crate::render::context::SHARED_BY_SAMPLES.contains(&name.as_str()));
        own.insert("samples".into(), Shape::List(Rc::new(one)));
        (id.clone(), if has_samples { Shape::Samples(Rc::new(own)) } else { Shape::Fields(Rc::new(own)) })
    });
    let by_id = Shape::Fields(Rc::new(by_id.collect()));
    fields.insert("characteristics".into(), Shape::List(Rc::new(general.with_results(&any))));
    let extra = record.extra.keys().map(|key| (key.clone(), Shape::Unknown));
    fields.insert("extra".into(), Shape::Fields(Rc::new(extra.collect())));
    let known = [
        ("record", Shape::Fields(Rc::new(fields))),
        ("characteristics", by_id),
        ("settings", Shape::of(&SETTINGS, &SETTINGS)),
    ];
    let others =
        ["particulars", "language", "attached", "overrides", "record_hash", "loop"].map(|name| (name, Shape::Unknown));
    known.into_iter().chain(others).map(|(name, shape)| (name.to_owned(), shape)).collect()
}

#[derive(Clone, Copy, PartialEq)]
enum Token<'a> {
    Name(&'a str),
    Text(&'a str),
    Number,
    Sign(char),
}

/// Of code whose strings are all in double quotes.
fn tokens(mut code: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    while let Some(first) = code.chars().next() {
        let word = code.find(|letter: char| !letter.is_alphanumeric() && letter != '_').unwrap_or(code.len());
        let (token, length) = match first {
            '"' => {
                let mut is_escaped = false;
                let is_end = |letter| {
                    !std::mem::replace(&mut is_escaped, false) && {
                        is_escaped = letter == '\\';
                        letter == '"'
                    }
                };
                let end = code[1..].find(is_end).map_or(code.len(), |end| end + 1);
                (Token::Text(&code[1..end]), (end + 1).min(code.len()))
            }
            _ if first.is_ascii_digit() => (Token::Number, word),
            _ if word > 0 => (Token::Name(&code[..word]), word),
            _ => (Token::Sign(first), first.len_utf8()),
        };
        tokens.extend((first != ' ').then_some(token));
        code = &code[length..];
    }
    tokens
}

const KEYWORDS: [&str; 13] =
    ["and", "or", "not", "in", "is", "if", "else", "true", "false", "none", "True", "False", "None"];

struct Checker<'a> {
    /// The names in force, those of the innermost loop last.
    scopes: Vec<IndexMap<String, Shape>>,
    /// Names that the form asks about with `is defined` or `default`, and so may do without.
    guarded: BTreeSet<&'a str>,
    words: &'a Catalogue,
    /// Whether the environment has this filter or function.
    knows: &'a dyn Fn(&str, bool) -> bool,
    found: Vec<(Severity, Message)>,
}

impl Checker<'_> {
    fn field(&mut self, outer: &Shape, name: &str) -> Shape {
        let (Shape::Fields(fields) | Shape::Results(fields) | Shape::Samples(fields)) = outer else {
            if !matches!(outer, Shape::Unknown) {
                self.found.push((Severity::Error, msg!("form-no-fields", name = name)));
            }
            return Shape::Unknown;
        };
        if !fields.contains_key(name) && !self.guarded.contains(name) {
            let remedy = suggestion(name, fields.keys());
            self.found.push(match outer {
                Shape::Samples(_) => (Severity::Error, msg!("form-which-sample", name = name)),
                Shape::Results(_) if self.words.knows(&format!("q-{name}")) => {
                    (Severity::Warning, msg!("form-result-unforeseen", name = name, remedy = remedy))
                }
                _ => (Severity::Error, msg!("form-unknown-field", name = name, remedy = remedy)),
            });
        }
        fields.get(name).cloned().unwrap_or(Shape::Unknown)
    }

    /// Follows `a.b[0].c`, and gives the tokens after it.
    fn path<'t, 'c>(&mut self, name: &str, mut rest: &'t [Token<'c>]) -> (Shape, &'t [Token<'c>]) {
        let all = self.scopes.iter().flatten().map(|(name, shape)| (name.clone(), shape.clone()));
        let mut shape = self.field(&Shape::Fields(Rc::new(all.collect())), name);
        loop {
            (shape, rest) = match rest {
                [Token::Sign('.'), Token::Name(name), rest @ ..]
                | [Token::Sign('['), Token::Text(name), Token::Sign(']'), rest @ ..] => {
                    (self.field(&shape, name), rest)
                }
                [Token::Sign('.'), Token::Number, rest @ ..]
                | [Token::Sign('['), Token::Number, Token::Sign(']'), rest @ ..]
                | [Token::Sign('['), Token::Sign('-'), Token::Number, Token::Sign(']'), rest @ ..] => {
                    (shape.item(), rest)
                }
                _ => return (shape, rest),
            };
        }
    }

    fn require_known(&mut self, name: &str, is_filter: bool) {
        if !(self.knows)(name, is_filter) {
            self.found.push((Severity::Error, msg!("form-unknown-filter", name = name)));
        }
    }

    /// Checks every name in it. Its shape is known only if it is one path, with filters that we know.
    fn expression(&mut self, mut rest: &[Token]) -> Shape {
        let (mut shape, mut depth, mut is_first) = (Shape::Unknown, 0, true);
        while !rest.is_empty() {
            let mut outcome = None;
            rest = match rest {
                [Token::Sign('|'), Token::Name(filter), rest @ ..] => {
                    self.require_known(filter, true);
                    outcome = KEEPING
                        .contains(filter)
                        .then(|| shape.clone())
                        .or(PICKING.contains(filter).then(|| shape.item()));
                    rest
                }
                [Token::Name("is"), Token::Name("not"), Token::Name(_), rest @ ..]
                | [Token::Name("is") | Token::Sign('.'), Token::Name(_), rest @ ..] => rest,
                [Token::Name(_), Token::Sign('='), next, ..] if *next != Token::Sign('=') => &rest[2..],
                [Token::Name(name), rest @ ..] if KEYWORDS.contains(name) => rest,
                [Token::Name(function), Token::Sign('('), ..] => {
                    self.require_known(function, false);
                    &rest[1..]
                }
                [Token::Name(name), after @ ..] => {
                    let (own, after) = self.path(name, after);
                    outcome = is_first.then_some(own);
                    after
                }
                [Token::Sign(bracket @ ('(' | ')')), rest @ ..] => {
                    depth += if *bracket == '(' { 1 } else { -1 };
                    outcome = Some(shape.clone());
                    rest
                }
                _ => &rest[1..],
            };
            if depth == 0 {
                shape = outcome.unwrap_or(Shape::Unknown);
            }
            is_first = false;
        }
        shape
    }

    fn bind(&mut self, targets: &[Token], shape: Shape) {
        let shape = if targets.len() == 1 { shape } else { Shape::Unknown };
        let names = targets.iter().filter_map(|own| if let Token::Name(name) = own { Some(*name) } else { None });
        let is_attribute = targets.contains(&Token::Sign('.'));
        if let Some(scope) = self.scopes.last_mut().filter(|_| !is_attribute) {
            scope.extend(names.map(|name| (name.to_owned(), shape.clone())));
        }
    }

    fn statement(&mut self, all: &[Token]) {
        fn cut<'t, 'c>(tokens: &'t [Token<'c>], at: Token<'c>) -> (&'t [Token<'c>], &'t [Token<'c>]) {
            tokens.iter().position(|own| *own == at).map_or((tokens, &[]), |at| (&tokens[..at], &tokens[at + 1..]))
        }
        match all {
            [Token::Name("for"), rest @ ..] => {
                let (targets, rest) = cut(rest, Token::Name("in"));
                let (list, condition) = cut(rest, Token::Name("if"));
                let item = self.expression(list).item();
                self.scopes.push(IndexMap::new());
                self.bind(targets, item);
                self.expression(condition);
            }
            [Token::Name(word @ ("set" | "with")), rest @ ..] => {
                let (targets, value) = cut(rest, Token::Sign('='));
                let shape = self.expression(value);
                self.scopes.extend((*word == "with").then(IndexMap::new));
                self.bind(targets, shape);
                let more = value
                    .windows(3)
                    .filter(|own| *word == "with" && own[0] == Token::Sign(',') && own[2] == Token::Sign('='));
                more.for_each(|own| self.bind(&own[1..2], Shape::Unknown));
            }
            [Token::Name("endfor" | "endwith")] => _ = self.scopes.pop(),
            [_, rest @ ..] => _ = self.expression(rest),
            [] => {}
        }
    }

    fn value(&mut self, all: &[Token]) {
        if matches!(all, [.., Token::Sign('.'), Token::Name("verdict")]) {
            self.found.push((Severity::Warning, msg!("form-bare-verdict")));
        }
        // It would be printed as a dump of all that is inside.
        if !matches!(self.expression(all), Shape::Unknown | Shape::Scalar) {
            self.found.push((Severity::Error, msg!("form-not-single")));
        }
    }
}

fn guarded<'a>(all: &[Vec<Token<'a>>]) -> BTreeSet<&'a str> {
    let each = all.iter().flat_map(|tokens| (0..tokens.len()).map(|at| &tokens[at..])).filter_map(|rest| match rest {
        [Token::Name(name), Token::Name("is"), Token::Name("defined" | "undefined" | "not"), ..]
        | [Token::Name(name), Token::Sign('|'), Token::Name("default" | "d"), ..] => Some(*name),
        _ => None,
    });
    each.collect()
}

impl Form {
    /// The errors, else the warnings. `results` are by the ids of the characteristics.
    pub(super) fn check_fields(
        &self,
        record: &Record,
        results: &IndexMap<String, ResultNames>,
        words: &Catalogue,
        knows: &dyn Fn(&str, bool) -> bool,
    ) -> Result<Vec<Diagnostic>> {
        let (roots, mut errors, mut warnings) = (roots(record, results), Faults::default(), Faults::default());
        for part @ Part { script, .. } in &self.parts {
            let all: Vec<Vec<Token>> = script.tags.iter().map(|placed| tokens(&placed.tag.code)).collect();
            let mut checker =
                Checker { scopes: vec![roots.clone()], guarded: guarded(&all), words, knows, found: Vec::new() };
            for (number, (placed, own)) in script.tags.iter().zip(&all).enumerate() {
                if placed.tag.kind == Kind::Value {
                    checker.value(own)
                } else {
                    checker.statement(own)
                }
                for (severity, message) in checker.found.drain(..) {
                    let list = if severity == Severity::Error { &mut errors } else { &mut warnings };
                    list.add(self.fault(part, number, message));
                }
            }
        }
        errors.or(warnings.0.into_iter().map(|told| Diagnostic { severity: Severity::Warning, ..told }).collect())
    }
}
