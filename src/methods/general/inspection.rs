//! Visual examination, software identity and other checks that are not computed.

use crate::methods::prelude::*;
use crate::record::{Table, TableColumn};

/// Visual examination, software identity and other checks by eye.
#[derive(Deserialize, JsonSchema)]
pub struct Inspection {
    /// What is examined.
    #[schemars(length(min = 1))]
    items: Vec<Item>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Item {
    /// What is examined.
    name: Text,
    /// What is required of it.
    requirement: Option<Text>,
    /// What was seen.
    observed: Option<Text>,
    /// Whether it meets the requirement. Left out, the item is incomplete.
    #[schemars(schema_with = "flag_or_blank", default)]
    passed: Option<bool>,
}

impl Method for Inspection {
    fn run(&self, _: &mut Bench, sheet: &mut Worksheet) -> Result<()> {
        let measured = sheet.measured;
        let column = |part: fn(&Item) -> Option<&Text>| {
            self.items.iter().map(|item| part(item).map_or(String::new(), |text| text.0.clone())).collect::<Vec<_>>()
        };
        let open: Vec<String> =
            self.items.iter().filter(|item| item.passed.is_none()).map(|item| item.name.0.clone()).collect();
        let examined = Requirement::of_readings(Code::MissingReading, MI.at("5.2"), msg!("need-all-examined"));
        let finding = Finding::unmet_if(!open.is_empty(), msg!("warning-unexamined", items = open));
        let undecided = if sheet.require(examined, finding) { Verdict::None } else { Verdict::Incomplete };
        let verdicts: Vec<Verdict> = self.items.iter().map(|item| item.passed.map_or(undecided, Verdict::of)).collect();
        let outcome = |cells: Vec<String>| if measured { cells } else { vec![String::new(); cells.len()] };
        let columns = vec![
            sheet.numbering(self.items.len()),
            TableColumn::words(sheet.text(&msg!("column-item")), column(|item| Some(&item.name))),
            TableColumn::words(sheet.text(&msg!("column-requirement")), column(|item| item.requirement.as_ref())),
            TableColumn::words(sheet.text(&msg!("column-observed")), outcome(column(|item| item.observed.as_ref()))),
            TableColumn::words(
                sheet.text(&msg!("column-verdict")),
                outcome(verdicts.iter().map(|v| sheet.text(&v.message())).collect()),
            ),
        ];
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
        sheet.summarise_as(msg!("summary-items-passed"), tally);
        sheet.labels(term("name", "", PLAIN).hidden().public(), column(|item| Some(&item.name)));
        for (point, (item, verdict)) in self.items.iter().zip(verdicts).enumerate() {
            sheet.decide(Some(point), verdict, &item.name);
        }
        Ok(())
    }
}

/// `passed:` may stand empty until the examination is made.
fn flag_or_blank(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
    schemars::json_schema!({"enum": [true, false, null]})
}
