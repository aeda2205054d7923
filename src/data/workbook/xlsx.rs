//! What calamine does not tell of an xlsx workbook: its hidden cells, and whether it was ever calculated.

use super::package::{Package, attribute, each_element};
use super::survey::Survey;

fn is_set(value: Option<String>) -> bool {
    value.is_some_and(|value| value == "1" || value == "true")
}

/// A program that writes formulas without working them out asks Excel to do so on opening.
pub fn asks_for_calculation(package: &mut Package) -> bool {
    let mut asks = false;
    each_element(&package.part("xl/workbook.xml"), "calcPr", |element| {
        asks = is_set(attribute(element, "fullCalcOnLoad"))
    });
    asks
}

pub fn survey(package: &mut Package, sheet: usize) -> Survey {
    let mut ids = Vec::new();
    each_element(&package.part("xl/workbook.xml"), "sheet", |element| {
        ids.push(attribute(element, "id").unwrap_or_default())
    });
    let (mut survey, mut row) = (Survey::default(), 0u32);
    let xml = ids.get(sheet).map(|id| package.related("workbook.xml", id)).unwrap_or_default();
    if xml.windows(7).any(|word| word == b"hidden=") {
        each_element(&xml, "row", |element| {
            row = attribute(element, "r").and_then(|number| number.parse().ok()).unwrap_or(row.saturating_add(1));
            survey.hidden.extend(is_set(attribute(element, "hidden")).then_some([row.saturating_sub(1); 2]));
        });
        each_element(&xml, "col", |element| {
            let end = |name| attribute(element, name)?.parse::<u32>().ok()?.checked_sub(1);
            let run = end("min").zip(end("max")).filter(|_| is_set(attribute(element, "hidden")));
            survey.hidden_columns.extend(run.map(<[u32; 2]>::from));
        });
    }
    survey
}
