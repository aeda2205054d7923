//! Visual examination, software identity and other checks that are not computed.

use crate::data::is_blank;
use crate::diagnostic::{Span, skeleton, suggestion};
use crate::methods::prelude::*;
use crate::programme::flag;
use crate::record::{Table, TableColumn};

/// Visual examination, software identity and other checks by eye.
/// ru: Внешний осмотр, идентификация программного обеспечения и другие визуальные проверки.
#[derive(Deserialize, JsonSchema)]
pub struct Inspection {
    /// What is examined. With `data`, its rows give the findings, and may give the items too.
    /// ru: Что проверяют. Если задан ключ `data`, результаты берутся из строк таблицы; оттуда же можно взять и сами
    /// пункты.
    #[serde(default)]
    #[schemars(length(min = 1))]
    items: Vec<Item>,
}

#[derive(Clone, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Item {
    /// What is examined.
    /// ru: Что проверяют.
    name: Text,
    /// What is required of it.
    /// ru: Требование.
    requirement: Option<Text>,
    /// What was seen.
    /// ru: Что установлено при проверке.
    observed: Option<Text>,
    /// Whether it meets the requirement. Left out, the item is incomplete.
    /// ru: Выполнено ли требование. Если не указано, проверка по этому пункту считается незавершённой.
    #[schemars(schema_with = "flag_or_blank", default)]
    passed: Option<bool>,
}

impl Inspection {
    /// The items with what the data found. Where the programme lists them, a row must be one of those.
    fn findings(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<Vec<Item>> {
        let reads_journal = bench.head.each.is_some() && self.items.is_empty();
        if bench.common.data.is_none() && !reads_journal {
            let missing = bench.refuse(msg!("schema-missing-key", key = "items"));
            return if self.items.is_empty() { Err(missing) } else { Ok(self.items.clone()) };
        }
        let may_be_blank = |name: &str| Column::label(name).incidental();
        let columns = [
            Column::label("item"),
            Column { required: true, ..may_be_blank("passed") },
            may_be_blank("observed").usual(),
            may_be_blank("requirement"),
        ];
        let mut table = bench.rows(sheet, &columns)?;
        let [names, passed, observed, required] =
            ["item", "passed", "observed", "requirement"].map(|name| table.required(name).labels);

        let (mut items, mut seen) = (self.items.clone(), Vec::new());
        for (row, name) in names.iter().enumerate().filter(|_| sheet.measured) {
            let known = items.iter().position(|item| skeleton(&item.name) == skeleton(name));
            let at = match known {
                Some(at) if seen.contains(&at) => return Err(msg!("id-twice", id = &name.value).at(name.span)),
                Some(at) => at,
                None if self.items.is_empty() => {
                    items.push(Item { name: Text(name.value.clone()), ..Item::default() });
                    items.len() - 1
                }
                None => {
                    let remedy = suggestion(name, self.items.iter().map(|item| &item.name.0));
                    return Err(msg!("inspection-unknown-item", name = &name.value, remedy = remedy).at(name.span));
                }
            };
            let text = |cells: &[Located<String>]| {
                cells.get(row).filter(|cell| !cell.is_empty()).map(|cell| Text(cell.value.clone()))
            };
            let item = &mut items[at];
            (item.passed, item.observed) = (finding(&passed[row])?, text(&observed).or(item.observed.take()));
            item.requirement = item.requirement.take().or(text(&required));
            seen.push(at);
        }
        if self.items.is_empty() {
            let unexamined = table.skipped.iter().filter(|(span, _)| stands_among(*span, &names));
            items.extend(unexamined.map(|(_, name)| Item { name: Text(name.clone()), ..Item::default() }));
        }
        Ok(items)
    }
}

/// A name with nothing beside it looks like a remark. Next to another item, it is an item with no finding.
fn stands_among(cell: Span, names: &[Located<String>]) -> bool {
    names.iter().any(|name| name.span.column == cell.column && name.span.line.abs_diff(cell.line) == 1)
}

fn finding(cell: &Located<String>) -> Result<Option<bool>> {
    let unknown = || msg!("inspection-finding", text = &cell.value).at(cell.span);
    if is_blank(cell) { Ok(None) } else { flag(cell).map(Some).ok_or_else(unknown) }
}

impl Method for Inspection {
    fn run(&self, bench: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let (items, measured) = (self.findings(bench, sheet)?, sheet.measured);
        let column = |part: fn(&Item) -> Option<&Text>| {
            items.iter().map(|item| part(item).map_or(String::new(), |text| text.0.clone())).collect::<Vec<_>>()
        };
        let open: Vec<String> =
            items.iter().filter(|item| item.passed.is_none()).map(|item| item.name.0.clone()).collect();
        let examined = Requirement::of_readings(Code::MissingReading, MI.at("5.2"), msg!("need-all-examined"));
        let finding = Finding::unmet_if(!open.is_empty(), msg!("warning-unexamined", items = open));
        let undecided = if sheet.require(examined, finding) { Verdict::None } else { Verdict::Incomplete };
        let verdicts: Vec<Verdict> = items.iter().map(|item| item.passed.map_or(undecided, Verdict::of)).collect();
        let outcome = |cells: Vec<String>| if measured { cells } else { vec![String::new(); cells.len()] };
        let columns = vec![
            sheet.numbering(items.len()),
            TableColumn::words(sheet.text(&msg!("column-item")), column(|item| Some(&item.name))),
            TableColumn::words(sheet.text(&msg!("column-requirement")), column(|item| item.requirement.as_ref())),
            TableColumn::words(sheet.text(&msg!("column-observed")), outcome(column(|item| item.observed.as_ref()))),
            TableColumn::words(
                sheet.text(&msg!("column-verdict")),
                outcome(verdicts.iter().map(|v| sheet.text(&v.message())).collect()),
            ),
        ];
        // A brief protocol has no room for columns that say nothing.
        let is_filled =
            |column: &TableColumn| !measured || !sheet.is_routine || column.cells.iter().any(|cell| !cell.is_empty());
        let columns = columns.into_iter().filter(is_filled).collect();
        let marked = (0..verdicts.len()).filter(|row| measured && verdicts[*row] == Verdict::Fails).collect();
        sheet.push_check(Table {
            title: sheet.text(&msg!("table-inspection")),
            columns,
            keys: 1,
            marked,
            form: !measured,
            ..Table::default()
        });
        let passed = verdicts.iter().filter(|verdict| **verdict == Verdict::Conforms).count();
        let tally = sheet.text(&msg!("summary-tally", count = passed, total = verdicts.len()));
        sheet.summarise_table(msg!("summary-items-passed"), tally);
        sheet.labels(term("name", "", PLAIN).hidden().public(), column(|item| Some(&item.name)));
        for (point, (item, verdict)) in items.iter().zip(verdicts).enumerate() {
            sheet.decide(Some(point), verdict, &item.name);
        }
        Ok(())
    }
}

/// `passed:` may stand empty until the examination is made.
fn flag_or_blank(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
    schemars::json_schema!({"enum": [true, false, null]})
}
