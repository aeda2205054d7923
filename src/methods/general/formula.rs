//! The user's own method (MI 3592, 5.1): constants, computed columns, results and checks.

use super::slips::{self, Fractions};
use crate::bench::measurement::{doubt_share, require_one_scale, temperature_finding};
use crate::diagnostic::{Faults, Span, suggestion};
use crate::formula::{Dimensions, Expr, Factor, Scales, evaluation_order, is_identifier, plain_symbol, symbol_for};
use crate::methods::prelude::*;
use crate::programme::Bound;
use crate::quantity::{Decimal, Quantity};
use crate::source::limits;
use crate::worksheet::as_written;
use indexmap::IndexMap;
use std::collections::BTreeSet;

/// The user's own formulas. Each may use data columns, the other names, and `other_id.result`.
/// ru: Расчёт по собственным формулам. В каждой можно использовать столбцы данных, другие имена и результаты других
/// характеристик: `other_id.result`.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Own {
    /// Named numbers, with or without units. A list is a column of a table for `interpolate`.
    /// ru: Числа с именами, с единицами или без них. Список чисел — это столбец таблицы для функции `interpolate`.
    constants: IndexMap<String, Constant>,
    /// Values computed for each row of the data; they appear in each point.
    /// ru: Величины, вычисляемые для каждой строки данных; приводятся в каждой точке.
    columns: IndexMap<String, Entry>,
    /// Single values.
    /// ru: Величины, у которых одно значение на всю таблицу.
    results: IndexMap<String, Entry>,
    /// Comparisons that must hold: a list, or a map by name. One over columns is made row by row.
    /// ru: Условия, которые должны выполняться: списком или каждое под своим именем. Условие со столбцами проверяется в
    /// каждой строке.
    checks: Checks,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(untagged, rename = "OwnFormula")]
enum Entry {
    #[serde(rename = "$scalar")]
    Short(Bound),
    #[serde(rename = "$map")]
    Full(Described),
}

#[derive(Deserialize, JsonSchema)]
#[schemars(untagged, inline)]
enum Constant {
    #[serde(rename = "$other")]
    Single(Entry),
    #[serde(rename = "$list")]
    List(#[schemars(length(min = 2))] Vec<Number>),
}

#[derive(Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Described {
    /// The formula.
    /// ru: Формула.
    formula: Bound,
    /// The unit of its value; by default the one that comes out.
    /// ru: Единица значения; по умолчанию та, что получается по формуле.
    unit: Option<Unit>,
    /// What it is, for the protocol.
    /// ru: Наименование параметра для протокола.
    title: Option<Text>,
    /// Its symbol, written as a name is: `delta_max`, `U_вх`.
    /// ru: Обозначение величины; пишется так же, как имя: `delta_max`, `U_вх`.
    symbol: Option<Text>,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(untagged, inline)]
enum Checks {
    #[serde(rename = "$list")]
    Listed(Vec<Entry>),
    #[serde(rename = "$map")]
    Named(IndexMap<String, Entry>),
}

impl Default for Checks {
    fn default() -> Self {
        Checks::Listed(Vec::new())
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Constant,
    Column,
    Result,
    Check,
}

struct Line {
    name: String,
    section: Section,
    entry: Described,
    /// What sentences call a check: its title or name, else its number.
    called: Message,
}

impl Own {
    fn lines(&self) -> Vec<Line> {
        let line = |name: Option<&String>, section, entry: &Entry, number: usize| {
            let entry = match entry {
                Entry::Short(formula) => Described { formula: formula.clone(), unit: None, title: None, symbol: None },
                Entry::Full(described) => described.clone(),
            };
            let called = match (&entry.title, name) {
                (Some(title), _) => Message::verbatim(title),
                (None, Some(name)) => msg!("q-own-check", name = name),
                (None, None) => msg!("q-numbered-check", number = number),
            };
            let unnamed =
                || entry.title.as_ref().map_or_else(|| entry.formula.size.tree.to_string(), |title| title.0.clone());
            Line { name: name.cloned().unwrap_or_else(unnamed), section, entry, called }
        };
        let constants = self.constants.iter().filter_map(|(name, constant)| match constant {
            Constant::Single(entry) => Some((name, Section::Constant, entry)),
            Constant::List(_) => None,
        });
        let sections = [(&self.columns, Section::Column), (&self.results, Section::Result)].into_iter();
        let named = constants
            .chain(sections.flat_map(|(all, section)| all.iter().map(move |(name, entry)| (name, section, entry))));
        let mut lines: Vec<Line> = named.map(|(name, section, entry)| line(Some(name), section, entry, 0)).collect();
        match &self.checks {
            Checks::Listed(all) => {
                lines.extend(all.iter().zip(1..).map(|(entry, number)| line(None, Section::Check, entry, number)))
            }
            Checks::Named(all) => {
                lines.extend(all.iter().map(|(name, entry)| line(Some(name), Section::Check, entry, 0)))
            }
        }
        lines
    }

    /// Enters and prints the constants that are lists. A unit after the last number alone is that of them all.
    fn enter_lists(&self, sheet: &mut Worksheet, lines: &[Line]) -> Result<()> {
        for (name, constant) in &self.constants {
            let Constant::List(numbers) = constant else { continue };
            if defines(lines, name).is_some() {
                return Err(msg!("id-twice", id = name).at(numbers[0].span));
            }
            let stated = numbers.iter().filter(|number| number.quantity.unit.is_some()).count();
            let unit = numbers[numbers.len() - 1].quantity.unit.clone().unwrap_or_default();
            if stated != numbers.len() && stated != usize::from(!unit.is_none()) {
                return Err(msg!("own-list-units", name = name).at(numbers[0].span));
            }
            let values = all(numbers.iter().map(|number| number.value(&unit)))?;
            let shown = Math::text(&as_written(numbers, "; ", &unit, sheet.language()));
            sheet.statement(msg!("own-list"), vec![math!("{} = {}", symbol_for(name), &shown)]);
            sheet.given_column(term(name, symbol_for(name), &unit).titled(msg!("q-own-quantity")).hidden(), values);
        }
        Ok(())
    }
}

fn defines(lines: &[Line], name: &str) -> Option<usize> {
    lines.iter().position(|line| line.name == name && line.section != Section::Check)
}

/// The names that no line defines, each with the place of its first use.
fn free_names(lines: &[Line]) -> IndexMap<&str, Span> {
    let mut free = IndexMap::new();
    for formula in lines.iter().map(|line| &line.entry.formula.size) {
        for name in formula.tree.names().into_iter().filter(|name| defines(lines, name).is_none()) {
            free.entry(name).or_insert(formula.span);
        }
    }
    free
}

/// Every line but a check defines a name, which a formula must be able to spell and no other line may have.
fn check_names(lines: &[Line]) -> Result<()> {
    let check = |(index, line): (usize, &Line)| {
        let (name, span) = (&line.name, line.entry.formula.size.span);
        if !is_identifier(name) || matches!(name.as_str(), "pi" | "verdict" | "failed") {
            return Err(msg!("not-identifier", name = name).at(span));
        }
        if defines(lines, name) == Some(index) { Ok(()) } else { Err(msg!("id-twice", id = name).at(span)) }
    };
    all(lines.iter().enumerate().filter(|(_, line)| line.section != Section::Check).map(check)).map(drop)
}

/// A limit is often written as a constant with ±. It is one positive number, and a check must supply the other side.
fn check_signs(sheet: &mut Worksheet, lines: &[Line]) -> Result<()> {
    let signed = lines.iter().filter(|line| line.entry.formula.has_both_signs);
    let each = signed.map(|line| {
        let span = line.entry.formula.size.span;
        if line.section != Section::Constant {
            return Err(msg!("formula-plus-minus").at(span));
        }
        let one_sign = Requirement::advice(Code::SignDropped, Clause::OWN, msg!("need-one-sign"));
        sheet.require(one_sign, Finding::Unmet(msg!("warning-sign-dropped", name = &line.name), span));
        Ok(())
    });
    all(each).map(drop)
}

/// The lines, each after those that it names.
fn order_of(lines: &[Line]) -> Result<Vec<usize>> {
    let uses = |line: &Line| {
        line.entry.formula.size.tree.names().into_iter().filter_map(|name| defines(lines, name)).collect()
    };
    let (order, cycle) = evaluation_order(&lines.iter().map(uses).collect::<Vec<_>>());
    let Some(first) = cycle.first() else { return Ok(order) };
    let path: Vec<&str> = cycle.iter().chain([first]).map(|index| lines[*index].name.as_str()).collect();
    Err(msg!("link-cycle", path = path.join(" → ")).at(lines[*first].entry.formula.size.span))
}

impl Method for Own {
    fn needs(&self) -> Option<Vec<Located<String>>> {
        let lines = self.lines();
        let links = free_names(&lines)
            .into_iter()
            .filter_map(|(name, span)| Some(Located::new(name.split_once('.')?.0.to_owned(), span)));
        Some(links.collect())
    }

    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let lines = self.lines();
        if lines.is_empty() || lines.len() > 10 * limits::INPUTS {
            return Err(bench.refuse(msg!("own-count", limit = 10 * limits::INPUTS)));
        }
        check_names(&lines)?;
        check_signs(sheet, &lines)?;
        let order = order_of(&lines)?;

        self.enter_lists(sheet, &lines)?;
        let rows = enter_inputs(bench, sheet, &lines)?;
        let is_name = |word: &str| sheet.has(word) || defines(&lines, word).is_some();
        all(lines.iter().map(|line| line.entry.formula.size.refuse_units_named(is_name)))?;
        sheet.judge_points(rows);
        let (mut failed_rows, mut fractions) = (BTreeSet::new(), Fractions::default());
        for line in order.into_iter().map(|index| &lines[index]) {
            let at_line = |faults: Faults| faults.or_at(line.entry.formula.size.span);
            let converted = convert(bench, sheet, line, rows, &fractions).map_err(at_line)?;
            match line.section {
                Section::Check => failed_rows.extend(check(sheet, line, &converted).map_err(at_line)?),
                _ => {
                    define(sheet, line, &converted).map_err(at_line)?;
                    fractions.observe(&line.name, &line.entry.formula.size);
                }
            }
        }
        sheet.marked_table(msg!("table-results"), failed_rows.into_iter().collect());
        if let Some(line) = lines.iter().rfind(|line| line.section == Section::Column)
            && lines.iter().all(|line| !matches!(line.section, Section::Result | Section::Check))
        {
            sheet.summarise_table(line.title(), sheet.text(&msg!("summary-column", rows = rows)));
        }
        Ok(())
    }
}

/// Puts other characteristics' results and the data columns on the worksheet. Returns the number of rows.
fn enter_inputs(bench: &mut Bench, sheet: &mut Worksheet, lines: &[Line]) -> Result<usize> {
    let (mut free, mut columns) = (free_names(lines), Vec::new());
    free.retain(|name, _| !sheet.has(name));
    let unknown = |name: &str| {
        msg!("formula-unknown-name", name = name, remedy = suggestion(name, lines.iter().map(|line| &line.name)))
    };
    for (name, span) in &free {
        let Some((id, result)) = name.split_once('.') else {
            bench.common.data.as_ref().ok_or_else(|| unknown(name).at(*span))?;
            columns.push(Column::reading(name, PLAIN).family(name));
            continue;
        };
        let source = bench.source(sheet, id, *span)?;
        let results = || source.done.ledger.results();
        let remedy = || suggestion(result, results().map(|known| known.name));
        let (value, unit, what) = match results().find(|known| known.name == result) {
            Some(known) => (known.value, known.unit, known.title.clone()),
            None if !source.measured => (Wide::NAN, PLAIN, msg!("column-observed")),
            None => return Err(msg!("formula-unknown-name", name = *name, remedy = remedy()).at(*span)),
        };
        let title = msg!("q-taken-from", what = what, title = &source.title);
        sheet.given(term(name, symbol_for(name), unit).titled(title), Datum { span: *span, ..Datum::derived(value) });
    }
    if columns.is_empty() {
        return Ok(0);
    }
    let mut table = bench.rows(sheet, &columns).map_err(|mut faults| {
        // A name that is no column may as well be a misspelling in the formula, so point there too.
        let absent = |name: &str| crate::data::lacks_column(&faults, name);
        let also: Vec<_> =
            free.iter().filter(|(name, _)| absent(name)).map(|(name, span)| unknown(name).at(*span)).collect();
        also.into_iter().for_each(|fault| faults.add(fault));
        faults
    })?;
    if table.rows > limits::POINTS {
        return Err(msg!("too-many-points", limit = limits::POINTS).at(table.span));
    }
    for series in table.series.drain(..) {
        let column = term(&series.name, symbol_for(&series.name), &series.unit).titled(msg!("q-from-data"));
        let reserved = matches!(series.name.as_str(), "verdict" | "failed");
        sheet.given_column(if reserved { column } else { column.public() }, series.numbers);
    }
    sheet.table(msg!("table-data"));
    sheet.branch(msg!("branch-data-units"), |_| Ok(()))?;
    Ok(table.rows)
}

impl Line {
    fn title(&self) -> Message {
        Message::verbatim(&self.entry.title.as_ref().map_or_else(|| plain_symbol(&self.name), |title| title.0.clone()))
    }
}

/// A line's formula as an equation between numbers.
struct Converted {
    tree: Expr,
    unit: Unit,
    factors: Vec<Factor>,
}

/// `rows` is the number of rows of the data.
fn convert(bench: &Bench, sheet: &mut Worksheet, line: &Line, rows: usize, fractions: &Fractions) -> Result<Converted> {
    let Described { formula: Bound { size: formula, .. }, unit, .. } = &line.entry;
    let unit_of = |name: &str| sheet.unit(name);
    let dimensions = Dimensions::new(&unit_of, &bench.unit);
    let converted = dimensions.infer(&formula.tree).and_then(|(_, found)| {
        let own = Some(&bench.unit)
            .filter(|own| line.section != Section::Check && !found.is_none() && found.factor_to(own).is_some());
        // A constant keeps the unit that it is written in, unless it is one of the characteristic's kind.
        let written =
            matches!(formula.tree, Expr::Measure(..)).then_some(&found).filter(|found| found.is_dimensionless());
        let own = own.filter(|own| !own.is_none()).or(written).or(own);
        dimensions.convert(&formula.tree, unit.as_ref().or(own.filter(|own| !own.is_celsius() && !found.is_celsius())))
    });
    // The units of columns that have not been read yet are unknown.
    let unread = !sheet.measured && (rows > 0 || formula.tree.names().iter().any(|name| name.contains('.')));
    let (tree, unit, factors) = match converted {
        Err(_) if unread => (formula.tree.clone(), unit.clone().unwrap_or_default(), Vec::new()),
        converted => converted.map(|(tree, unit)| (tree, unit, dimensions.factors()))?,
    };
    let finding =
        temperature_finding(&Scales { dimensions: &dimensions, value_of: &|name| sheet.get(name) }, formula, &unit);
    let slip = match line.section {
        Section::Check => slips::in_check(formula, &bench.unit, &dimensions, fractions),
        // A lone number that is a constant is in its unit.
        Section::Constant if matches!(formula.tree, Expr::Number(_)) => Ok(None),
        _ => slips::in_value(formula, &unit, &dimensions),
    };
    require_one_scale(sheet, finding);
    doubt_share(sheet, formula, if unread { slip.unwrap_or_default() } else { slip? });
    Ok(Converted { tree, unit, factors })
}

/// Enters a constant, a column or a result.
fn define(sheet: &mut Worksheet, line: &Line, Converted { tree, unit, factors }: &Converted) -> Result<()> {
    let Described { formula: Bound { size: formula, .. }, title, symbol, .. } = &line.entry;
    match (line.section, sheet.evaluate(tree)?.rows().is_some()) {
        (Section::Column, false) => return Err(msg!("own-not-column", name = &line.name).into()),
        (Section::Constant | Section::Result, true) => return Err(msg!("own-not-single", name = &line.name).into()),
        _ => {}
    }
    let title = title.as_ref().map_or(msg!("q-own-quantity"), |title| Message::verbatim(title));
    let own = term(&line.name, symbol_for(symbol.as_deref().unwrap_or(&line.name)), unit).titled(title).precise();
    let own = if line.section == Section::Constant { own.linkable() } else { own.public() };
    if let (Section::Constant, Expr::Number(number) | Expr::Measure(number, _)) = (line.section, &formula.tree) {
        let written = if let Expr::Measure(_, written) = &formula.tree { Some(written.clone()) } else { None };
        let number = Number { quantity: Quantity { number: *number, unit: written }, span: formula.span };
        sheet.given(own, number.difference(unit)?);
        return Ok(());
    }
    sheet.compute_tree(own, tree, Clause::OWN)?;
    sheet.explain_factors(factors);
    if line.section == Section::Result {
        sheet.summarise_as(line.title(), sheet.quantity(Decimal::significant(sheet.get(&line.name), 9), unit));
    }
    Ok(())
}

/// Decides a check, and returns the rows of the data that fail it.
fn check(sheet: &mut Worksheet, line: &Line, Converted { tree, factors, .. }: &Converted) -> Result<Vec<usize>> {
    if !matches!(&line.entry.formula.size.tree, Expr::Binary(operator, ..) if operator.compares()) {
        return Err(msg!("own-not-comparison").into());
    }
    // The name is no identifier, so that it hides nothing that later checks use.
    sheet.compute_tree(term("?", "", PLAIN).titled(line.called.clone()).flag(), tree, Clause::OWN)?;
    sheet.explain_factors(factors);
    sheet.apply(msg!("rule-own"));
    if !sheet.measured {
        return Ok(Vec::new());
    }
    let (outcomes, by_rows) = (sheet.column("?"), sheet.array("?").rows().is_some());
    for (row, holds) in outcomes.iter().enumerate() {
        sheet.decide(by_rows.then_some(row), Verdict::of(*holds != 0.0), &line.name);
    }
    let failed: Vec<usize> = (0..outcomes.len()).filter(|row| outcomes[*row] == 0.0).collect();
    let outcome = match (failed.is_empty(), by_rows) {
        (true, _) => msg!("summary-holds"),
        (false, false) => msg!("summary-broken"),
        (false, true) => msg!("summary-broken-rows", rows = failed.iter().map(|row| row + 1).collect::<Vec<_>>()),
    };
    let summarise = if by_rows { Worksheet::summarise_table } else { Worksheet::summarise_as };
    summarise(sheet, line.called.clone(), sheet.text(&outcome));
    Ok(if by_rows { failed } else { Vec::new() })
}
