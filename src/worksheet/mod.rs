//! The worksheet that a method writes on.
//!
//! A method names a quantity, gives its formula and cites the clause. The worksheet evaluates the formula,
//! records the step and remembers where each number came from. Before anything is measured the same calls
//! run on undefined values, which is how `plan` and `check` learn a method's formulas without data.

mod between;
mod check;
mod check_report;
mod clause;
mod explain;
mod finished;
mod formulas;
mod judge;
mod legend;
mod measured;
mod requirement;
mod results;
mod rule;
mod scope;
mod substitution;
mod tables;
mod variable;

pub use check::{Check, Extent};
pub use clause::{Clause, Source};
pub use explain::Ledger;
pub use finished::{Finished, Offered};
pub use measured::Measured;
pub use requirement::{Finding, Raised, Requirement, Waiver};
pub use rule::Rule;
pub use variable::{Term, term};

use crate::diagnostic::{Catalogue, Language, Message, msg};
use crate::formula::{Array, Math, plain_symbol, symbol_for};
use crate::programme::{Datum, Number};
use crate::quantity::{Decimal, Rounding, Unit, Wide};
use crate::record::{Axis, Operand, Plot, Point, Step, TableColumn, Value, Verdict};
use results::Judged;
use variable::{Origin, Variable};

pub struct Worksheet {
    pub words: Catalogue,
    /// The title of the characteristic.
    pub owner: String,
    pub rule: Rule,
    /// False in a plan: values are undefined and no substitution is shown.
    pub measured: bool,
    pub waivers: Vec<Waiver>,
    /// The programme's `resolution`, which every limit is held against.
    pub resolution: Option<Number>,
    /// It is no type test, so the advice of MI 3592 on counts does not apply.
    pub is_routine: bool,
    is_simple: bool,
    variables: Vec<Variable>,
    /// The columns that say what a row is.
    keys: Vec<usize>,
    /// The columns that no table has shown yet.
    pending: Vec<usize>,
    /// The verdict of each point, and the limits that it breaks.
    judged: Vec<(Verdict, Vec<String>)>,
    /// The checks that were made, for the table of results.
    checks: Vec<Judged>,
    /// The results that such a table shows by default, beside the checks.
    featured: Vec<String>,
    /// For a method with one result: the cells of its row in that table, by name.
    stated: Vec<(String, TableColumn)>,
    done: Finished,
}

impl Worksheet {
    pub fn new(words: Catalogue, rule: Rule, measured: bool) -> Worksheet {
        Worksheet {
            words,
            owner: String::new(),
            rule,
            measured,
            waivers: Vec::new(),
            resolution: None,
            is_simple: false,
            variables: Vec::new(),
            keys: Vec::new(),
            pending: Vec::new(),
            judged: Vec::new(),
            checks: Vec::new(),
            featured: Vec::new(),
            stated: Vec::new(),
            is_routine: false,
            done: Finished::default(),
        }
    }

    pub fn language(&self) -> Language {
        self.words.language
    }

    pub fn text(&self, message: &Message) -> String {
        self.words.text(message)
    }

    /// A later quantity hides an earlier one of the same name.
    fn index(&self, name: &str) -> Option<usize> {
        self.variables.iter().rposition(|variable| variable.term.name == name)
    }

    fn indices(&self, names: &[&str]) -> Vec<usize> {
        names.iter().filter_map(|name| self.index(name)).collect()
    }

    fn variable(&self, name: &str) -> Option<&Variable> {
        self.index(name).map(|index| &self.variables[index])
    }

    pub fn has(&self, name: &str) -> bool {
        self.index(name).is_some()
    }

    pub fn array(&self, name: &str) -> &Array {
        static UNDEFINED: Array = Array::Single(Wide::NAN);
        self.variable(name).map_or(&UNDEFINED, |variable| &variable.array)
    }

    pub fn get(&self, name: &str) -> f64 {
        self.array(name).at(0, 0).get()
    }

    pub fn values(&self, name: &str) -> Vec<Wide> {
        self.array(name).values().collect()
    }

    pub fn column(&self, name: &str) -> Vec<f64> {
        self.array(name).values().map(Wide::get).collect()
    }

    /// The readings of each point, as they were recorded.
    pub fn groups(&self, name: &str) -> &[Vec<Datum>] {
        self.variable(name).map_or(&[], |variable| &variable.data)
    }

    pub fn unit(&self, name: &str) -> Unit {
        self.variable(name).map(|variable| variable.term.unit.clone()).unwrap_or_default()
    }

    /// What a quantity is, in words.
    pub fn title(&self, name: &str) -> Message {
        self.variable(name).map_or(Message::verbatim(name), |variable| variable.term.title.clone())
    }

    pub fn axis(&self, name: &str) -> Axis {
        self.variable(name)
            .map(|variable| Axis::new(&variable.term.symbol, variable.term.unit.text()))
            .unwrap_or_default()
    }

    fn add(&mut self, variable: Variable) -> usize {
        let index = self.variables.len();
        if matches!(variable.array, Array::Column(_)) && !variable.term.hidden {
            self.pending.push(index);
        }
        self.variables.push(variable);
        index
    }

    fn operand(&self, index: usize, row: Option<usize>) -> Operand {
        let variable = &self.variables[index];
        let row = row.filter(|_| !matches!(variable.array, Array::Groups(_)));
        Operand {
            name: variable.term.name.clone(),
            symbol: variable.term.symbol.clone(),
            title: self.text(&variable.term.title),
            unit: variable.term.unit.text().to_owned(),
            value: row.map_or(Value::Null, |row| variable.value(row)),
            shown: row.map_or(String::new(), |row| variable.cell(row, &self.words)),
        }
    }

    /// The same for a quantity that no formula has shown, so with the clause that gives it.
    fn operand_with_origin(&self, index: usize, row: Option<usize>) -> Operand {
        let (variable, mut operand) = (&self.variables[index], self.operand(index, row));
        if let Origin::Procedure { clause, .. } = variable.origin
            && !clause.is_own()
            && !variable.term.is_counted()
        {
            operand.title = self.text(&msg!("method-basis", title = &operand.title, clause = clause.citation()));
        }
        operand
    }

    /// Prints a single quantity, in one list with those just before it.
    fn list(&mut self, index: usize) {
        let item = self.operand_with_origin(index, Some(0));
        if self.variables[index].term.hidden || item.value == Value::Null && !self.measured {
            return;
        }
        match self.done.steps.last_mut() {
            Some(Step::Values { items }) => items.push(item),
            _ => self.done.steps.push(Step::Values { items: vec![item] }),
        }
    }

    /// A single number from the programme.
    pub fn given(&mut self, term: Term, datum: Datum) {
        let index = self.add(Variable::recorded(term, Array::Single(datum.value), vec![vec![datum]]));
        self.list(index);
    }

    /// A column of numbers from the programme or the data.
    pub fn given_column(&mut self, term: Term, data: Vec<Datum>) {
        let array = Array::Column(data.iter().map(|datum| datum.value).collect());
        self.add(Variable::recorded(term, array, vec![data]));
    }

    /// Has tables print each value of a column in the unit that it was given in, where that is a decimal multiple.
    pub fn keep_own_units(&mut self, name: &str, units: &[Option<Unit>]) {
        let Some(variable) = self.index(name).map(|index| &mut self.variables[index]) else { return };
        let (working, usual) = (&variable.term.unit, variable.term.table_unit());
        let own = |unit: &Option<Unit>| {
            let shifted = |unit: &Unit| Some((unit.clone(), working.decimal_shift_to(unit)?));
            unit.as_ref().and_then(shifted).or_else(|| shifted(usual))
        };
        let own: Vec<(Unit, i32)> = units.iter().map(own).collect::<Option<_>>().unwrap_or_default();
        if own.iter().any(|(_, shift)| Some(*shift) != working.decimal_shift_to(usual)) {
            variable.own_units = own;
        }
    }

    /// The readings at each point.
    pub fn given_groups(&mut self, term: Term, groups: Vec<Vec<Datum>>) {
        let array = Array::Groups(groups.iter().map(|group| group.iter().map(|datum| datum.value).collect()).collect());
        self.add(Variable::recorded(term, array, groups));
    }

    /// A column of words.
    pub fn labels(&mut self, term: Term, labels: Vec<String>) {
        let array = Array::Column(vec![Wide::NAN; labels.len()]);
        self.add(Variable { labels, ..Variable::new(term, array, Origin::Given) });
    }

    /// A column of the user's names, which tables set as symbols.
    pub fn symbols(&mut self, term: Term, names: &[Vec<&str>]) {
        let labels = names.iter().map(|row| row.iter().map(|name| plain_symbol(name)).collect::<Vec<_>>().join(", "));
        let symbols = names.iter().map(|row| Math::joined(row.iter().map(|name| symbol_for(name)), &" \\, ".into()));
        let array = Array::Column(vec![Wide::NAN; names.len()]);
        let (labels, symbols) = (labels.collect(), symbols.collect());
        self.add(Variable { labels, symbols, ..Variable::new(term, array, Origin::Given) });
    }

    /// A result that is a word.
    pub fn label(&mut self, term: Term, label: String) {
        let index =
            self.add(Variable { labels: vec![label], ..Variable::new(term, Array::Single(Wide::NAN), Origin::Given) });
        self.list(index);
    }

    /// A value that follows from the quantities in `uses` by a rule that the text has stated.
    pub fn found(&mut self, term: Term, value: impl Into<Array>, uses: &[&str], clause: Clause) {
        let operands = self.indices(uses);
        let index = self.add(Variable::new(term, value.into(), Origin::Procedure { operands, clause }));
        if matches!(self.variables[index].array, Array::Single(_)) {
            self.list(index);
        }
    }

    /// The same values under another name, symbol or publicity.
    pub fn rename(&mut self, name: &str, term: Term) {
        let Some(index) = self.index(name) else { return };
        let variable = Variable::new(term, self.variables[index].array.clone(), Origin::Same(index));
        self.add(Variable { places: self.variables[index].places.clone(), ..variable });
    }

    /// Gives a quantity another name in the record, so that a later one can take its own.
    pub fn publish_as(&mut self, name: &str, public: &str) {
        if let Some(index) = self.index(name) {
            self.variables[index].term.public = Some(public.into());
        }
    }

    /// Lets a link take a result by its name.
    pub fn offer(&mut self, offered: Offered) {
        self.done.offered.push(offered);
    }

    pub fn heading(&mut self, title: Message) {
        self.done.steps.push(Step::Heading { text: self.text(&title) });
    }

    pub fn note(&mut self, text: Message) {
        self.statement(text, Vec::new());
    }

    pub fn statement(&mut self, text: Message, math: Vec<Math>) {
        self.done.steps.push(Step::Text { text: self.text(&text), math });
    }

    /// Prints steps that another worksheet has worked out.
    pub fn quote(&mut self, steps: &[Step]) {
        self.done.steps.extend_from_slice(steps);
    }

    pub fn plot(&mut self, title: Message, mut plot: Plot) {
        if self.measured && !(plot.series.is_empty() && plot.shares.is_empty()) {
            plot.title = self.text(&title);
            plot.fit(self.language());
            self.done.steps.push(Step::Plot(Box::new(plot)));
        }
    }

    /// A number with its unit, for a sentence.
    pub fn quantity(&self, number: Decimal, unit: &Unit) -> String {
        with_unit(number.show(self.language()), unit)
    }

    /// Puts a result in the summary on the first sheet.
    pub fn summarise_as(&mut self, title: Message, text: String) {
        if self.measured {
            self.done.brief.push(Step::Result { title: self.text(&title), text: text.clone() });
        }
        self.summarise_table(title, text);
    }

    /// The same for what a table says already, so that a brief protocol need not repeat it.
    pub fn summarise_table(&mut self, title: Message, text: String) {
        if self.measured {
            self.done.summary.push(format!("{}: {text}", self.text(&title)));
        }
    }

    /// States a final result, and puts it in the summary.
    pub fn result(&mut self, title: Message, text: String) {
        if self.measured {
            self.done.steps.push(Step::Result { title: self.text(&title), text: text.clone() });
        }
        self.summarise_as(title, text);
    }

    /// States `value ± error`, rounded by the programme's rule.
    pub fn report(&mut self, title: Message, result: [f64; 2], unit: &Unit, coverage: Message) {
        self.state_rounded(title, result, unit, coverage);
        self.apply(self.rule.rounding_statement());
    }

    /// The same for a value with its expanded uncertainty.
    pub fn report_uncertainty(&mut self, title: Message, result: [f64; 2], unit: &Unit, coverage: Message) {
        self.state_rounded(title, result, unit, coverage);
        self.apply(match self.rule.rounding {
            Rounding::Mi3592 => msg!("rounding-mi-3592-uncertainty"),
            _ => self.rule.rounding_statement(),
        });
    }

    fn state_rounded(&mut self, title: Message, [value, error]: [f64; 2], unit: &Unit, coverage: Message) {
        let (value, error) = self.rule.rounding.result(value, error);
        let both = format!("{} ± {}", value.show(self.language()), error.show(self.language()));
        let text = if unit.is_none() { both } else { with_unit(format!("({both})"), unit) };
        self.result(title, format!("{text}; {}", self.text(&coverage)));
    }

    /// Notes a decision rule for the protocol to state.
    pub fn apply(&mut self, rule: Message) {
        if !self.done.rules.contains(&rule) {
            self.done.rules.push(rule);
        }
    }

    pub fn finish(mut self) -> Finished {
        self.table(msg!("table-results"));
        let mut done = self.done;
        for variable in &self.variables {
            let Some(name) = &variable.term.public else { continue };
            match variable.array.rows() {
                None => done.results.0.push((name.clone(), variable.value(0))),
                Some(rows) => {
                    done.points.resize_with(rows.max(done.points.len()), Point::default);
                    for (row, point) in done.points.iter_mut().enumerate() {
                        point.values.0.extend(
                            Some((name.clone(), variable.value(row))).filter(|(_, value)| *value != Value::Null),
                        );
                    }
                }
            }
        }
        for (point, (verdict, failed)) in done.points.iter_mut().zip(self.judged) {
            (point.verdict, point.failed) = (Some(verdict), Some(failed));
            done.verdict = done.verdict.min(verdict);
        }
        done.verdict = if self.measured { done.verdict.min(done.cap) } else { Verdict::None };
        done.ledger = Ledger { variables: self.variables };
        done
    }
}

pub fn with_unit(number: String, unit: &Unit) -> String {
    match unit.text() {
        "" => number,
        "°" => number + "°",
        unit => format!("{number}\u{a0}{unit}"),
    }
}

/// Numbers of the programme as it spells them. If they share one unit, it stands once, after the last.
pub fn as_written(numbers: &[Number], between: &str, bare: &Unit, language: Language) -> String {
    let unit_of = |number: &Number| number.quantity.unit.clone().unwrap_or_else(|| bare.clone());
    let shared = numbers.windows(2).all(|pair| unit_of(&pair[0]) == unit_of(&pair[1]));
    let each = numbers.iter().enumerate().map(|(index, number)| {
        let shown = number.quantity.number.show(language);
        if shared && index + 1 < numbers.len() { shown } else { with_unit(shown, &unit_of(number)) }
    });
    each.collect::<Vec<_>>().join(between)
}

impl From<f64> for Array {
    fn from(value: f64) -> Array {
        Array::Single(value.into())
    }
}

impl From<Wide> for Array {
    fn from(value: Wide) -> Array {
        Array::Single(value)
    }
}

impl<T: Into<Wide>> From<Vec<T>> for Array {
    fn from(values: Vec<T>) -> Array {
        Array::Column(values.into_iter().map(Into::into).collect())
    }
}
