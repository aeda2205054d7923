//! Known readings, dressed as journals, are read as they are or refused by address. Never anything else.

mod dress;
mod sheet;

use crate::data::{self, Column, Table};
use crate::diagnostic::{Faults, Result, Span};
use crate::programme::{DataKeys, Located, Text};
use crate::quantity::Unit;
use crate::source::{Files, Store};
use dress::{Dress, Known, pick};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Draw;
use sheet::{Rows, number, text};

const JOURNALS: u64 = 1500;
/// Of those, so many are refused today. It may only go down.
const MOST_REFUSED: usize = 0;

struct Journal {
    dress: Dress,
    /// The readings of each of its tables.
    known: Vec<Known>,
    rows: Rows,
    bytes: Vec<u8>,
}

impl Journal {
    fn draw(seed: u64) -> Journal {
        let draw = &mut Draw::seed_from_u64(seed);
        let dress = Dress::draw(draw);
        let known: Vec<Known> = (0..pick(draw, &[1, 1, 1, 2])).map(|_| dress::known(draw, dress.repeats)).collect();
        let tables: Vec<Rows> = known
            .iter()
            .zip(101..)
            .map(|(own, serial)| dress.table(own, &format!("Манометр № {serial}"), draw))
            .collect();
        let rows = dress::surrounded(tables.join(&Vec::new()), draw);

        let bytes = match draw.random_range(0..5) {
            0 => sheet::delimited(&rows, b';', ","),
            1 => sheet::delimited(&rows, b'\t', ","),
            2 => sheet::delimited(&rows, b',', "."),
            _ => {
                let cover = vec![vec![text("Заказчик"), text("Цех 2")], vec![text("Заявка"), number(17)]];
                let sample = dress.table(&dress::known(draw, dress.repeats), "Образец заполнения", draw);
                let others = [(cover, false), (sample, true)].into_iter().filter(|_| draw.random());
                sheet::workbook(&others.chain([(rows.clone(), false)]).collect::<Vec<_>>())
            }
        };
        Journal { dress, known, rows, bytes }
    }

    fn read(&self, table: Option<u32>) -> Result<Table> {
        let files = Files::new(Store::Memory([("d".to_owned(), self.bytes.clone())].into()), Default::default());
        let (file, table) = (
            Some(Located::new(Text("d".into()), Span::NOWHERE)),
            table.map(|number| Located::new(number, Span::NOWHERE)),
        );
        let unit = Unit::named("МПа");
        let columns = [
            Column::key("reference", &unit),
            Column::reading("reading", &unit),
            Column::label("direction").incidental(),
        ];
        let keys = DataKeys { file, table, layout: self.dress.layout, ..DataKeys::default() };
        data::read(&files, &keys, &columns, Span::NOWHERE).map_err(|faults| files.located(faults))
    }

    /// What is wrong with a table that was read; none if it is the known one.
    fn misreading(&self, known: &Known, mut table: Table) -> Option<String> {
        let [keys, readings] = ["reference", "reading"].map(|name| table.required(name).numbers);
        let strokes = table.required("direction").labels;
        let found: Vec<(i32, i32, bool)> = (0..table.rows)
            .map(|row| {
                (
                    (keys[row].get() * 1e3).round() as i32,
                    (readings[row].get() * 1e3).round() as i32,
                    strokes.get(row).is_some_and(|own| own.value == "down"),
                )
            })
            .collect();
        let is_down = |place: usize| self.dress.has_strokes() && 2 * place >= self.dress.repeats;
        let expected = known.iter().flat_map(|(x, readings)| {
            readings.iter().enumerate().map(move |(place, reading)| (*x, *reading, is_down(place)))
        });
        (!expected.eq(found.iter().copied()) || !table.blanks.is_empty())
            .then(|| format!("{found:?}, {} blanks", table.blanks.len()))
    }

    fn describe(&self, what: &str) -> String {
        format!(
            "{what}\n{:?}, {} bytes\n{}",
            self.dress,
            self.bytes.len(),
            String::from_utf8_lossy(&sheet::delimited(&self.rows, b';', ","))
        )
    }
}

fn names_a_cell(faults: &Faults) -> bool {
    faults.0[0].location.as_ref().is_some_and(|place| place.cell.is_some())
}

#[test]
fn a_journal_gives_its_known_readings_or_a_refusal_that_names_the_cell() {
    let (mut wrong, mut refused) = (Vec::new(), Vec::new());
    for journal in (0..JOURNALS).map(Journal::draw) {
        let is_alone = journal.known.len() == 1;
        if !is_alone && journal.read(None).is_ok() {
            wrong.push(journal.describe("one of two tables was read unasked"));
        }
        for (known, number) in journal.known.iter().zip(1..) {
            match journal.read((!is_alone).then_some(number)) {
                Ok(table) => wrong.extend(journal.misreading(known, table).map(|found| journal.describe(&found))),
                Err(faults) if names_a_cell(&faults) => {
                    refused.push(journal.describe(&format!("{:?}", faults.0[0].message)))
                }
                Err(faults) => wrong.push(journal.describe(&format!("{:?}", faults.0[0].message))),
            }
        }
    }
    let shortest = |all: &mut Vec<String>| {
        all.sort_by_key(String::len);
        all.iter().take(4).cloned().collect::<Vec<_>>().join("\n")
    };
    let counts = format!("{} wrong, {} refused", wrong.len(), refused.len());
    assert!(
        wrong.is_empty() && refused.len() == MOST_REFUSED,
        "{counts}\n{}\n{}",
        shortest(&mut wrong),
        shortest(&mut refused)
    );
}
