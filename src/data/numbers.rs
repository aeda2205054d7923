//! Reads the cells of one column as numbers in the method's unit.

use super::grid::{Nature, is_blank};
use super::map::{At, View};
use super::marks::{Marks, Sizes};
use super::selection::LaneUnit;
use super::{Column, Kind, Series, units};
use crate::diagnostic::{Message, msg};
use crate::programme::Datum;
use crate::quantity::{Conversion, Decimal, Mark, Numeral, Unit, Wide};
use crate::source::limits;

/// How numbers in some unit become those of the series.
#[derive(Clone, Copy)]
struct Scale {
    conversion: Conversion,
    /// They are in the unit that the series is printed in.
    is_recorded: bool,
}

pub struct Reader<'a> {
    pub column: &'a Column,
    pub series: Series,
    pub sizes: Sizes,
    /// From the unit that the series is printed in.
    recorded: Conversion,
    lanes: Vec<(LaneUnit, Scale)>,
    /// The last unit met in a cell.
    last_unit: Option<(String, Scale)>,
    /// The last cell of a key that was read, with its lane: the next one mostly repeats it.
    last_key: Option<(At, usize, Datum)>,
    /// A cell whose format has a unit that changes its number, and one whose format has none.
    pub formatted: [Option<At>; 2],
}

/// What SCPI instruments give for an overload, and for no number.
fn is_overload(number: Decimal) -> bool {
    number.exponent > 20
        && matches!(
            number.trimmed(),
            Decimal { mantissa: 99 | -99, exponent: 36 }
                | Decimal { mantissa: 991 | -991, exponent: 35 }
                | Decimal { mantissa: 999_999_999 | -999_999_999, exponent: 29 }
        )
}

impl<'a> Reader<'a> {
    /// The series has its two units already.
    pub fn new(column: &'a Column, series: Series, units: &[LaneUnit]) -> Result<Reader<'a>, Message> {
        let recorded = series.recorded_unit.conversion_to(&series.unit, column.reckoning)?;
        let mut reader = Reader {
            column,
            series,
            sizes: Sizes::default(),
            recorded,
            lanes: Vec::new(),
            last_unit: None,
            last_key: None,
            formatted: [None; 2],
        };
        let mut last = (None, Scale { conversion: recorded, is_recorded: true });
        for own in units {
            if own.unit != last.0 {
                last = (own.unit.clone(), reader.scale_of(own.unit.as_ref().unwrap_or(&reader.series.unit))?);
            }
            reader.lanes.push((own.clone(), last.1));
        }
        Ok(reader)
    }

    fn scale_of(&self, unit: &Unit) -> Result<Scale, Message> {
        let conversion = unit.conversion_to(&self.series.unit, self.column.reckoning)?;
        let is_recorded =
            [Wide::ZERO, Wide::ONE].into_iter().all(|x| conversion.apply(x).get() == self.recorded.apply(x).get());
        Ok(Scale { conversion, is_recorded })
    }

    /// The scale of a unit that is written in a cell, or beside it.
    fn scale_written(&mut self, written: &str, view: &View, at: At) -> Result<Scale, Message> {
        if let Some((_, scale)) = self.last_unit.as_ref().filter(|(known, _)| known == written) {
            return Ok(*scale);
        }
        let (text, not_number) = (view.text(at), || msg!("data-not-number", text = view.quote(at)));
        let unit = units::known(written).or_else(|| Unit::after_number(written)).ok_or_else(not_number)?;
        // `4.О2` is a slip of the finger, not 4 of a unit, and `4.фев` a date.
        let is_month = written.chars().filter(|letter| letter.is_alphabetic()).count() == 3
            && text.contains('.')
            && !text.contains(' ');
        let scale =
            self.scale_of(&unit).map_err(|why| match (unit.is_known() || !text.ends_with(written), is_month) {
                (true, _) => why,
                (false, true) => msg!("data-date", text = text),
                (false, false) => not_number(),
            })?;
        self.last_unit = Some((written.to_owned(), scale));
        Ok(scale)
    }

    /// A bare number of the column, in the method's unit.
    pub fn in_unit(&self, number: Decimal) -> f64 {
        self.lanes[0].1.conversion.apply(number.wide()).get()
    }

    #[inline]
    pub fn number(&mut self, view: &View, at: At, lane: usize, marks: &mut Marks) -> Result<Datum, Message> {
        let lane = lane.min(self.lanes.len() - 1);
        if self.column.kind != Kind::Key || self.lanes[lane].0.column.is_some() {
            return self.read_cell(view, at, lane, marks);
        }
        let repeats = |(last, own, _): &(At, usize, Datum)| {
            *own == lane && view.nature(*last) == view.nature(at) && view.text(*last) == view.text(at)
        };
        if let Some((.., datum)) = self.last_key.filter(repeats) {
            return Ok(Datum { span: view.span(at), ..datum });
        }
        self.read_cell(view, at, lane, marks).inspect(|datum| self.last_key = Some((at, lane, *datum)))
    }

    fn read_cell(&mut self, view: &View, at: At, lane: usize, marks: &mut Marks) -> Result<Datum, Message> {
        let (text, nature, not_number) =
            (view.text(at), view.nature(at), || msg!("data-not-number", text = view.quote(at)));
        let numeral = match nature {
            Nature::Date => return Err(msg!("data-date", text = text)),
            Nature::Error => return Err(msg!("data-error-cell", text = text)),
            Nature::Uncomputed => return Err(msg!("data-uncomputed")),
            _ => Numeral::scan(text).ok_or_else(not_number)?,
        };
        let in_doubt = |[small, large]: [Decimal; 2]| {
            msg!("data-decimal-mark", text = text, small = small.get(), large = large.get())
        };
        let written = if nature.is_stored() {
            numeral.read(Mark::Point)
        } else {
            marks.read(&numeral, self.sizes).map_err(in_doubt)?
        };
        let written = written.ok_or_else(not_number)?;
        if is_overload(written) {
            return Err(msg!("data-overload", text = view.quote(at)));
        }

        let (own, bare) = &self.lanes[lane];
        let (bare, beside) = (*bare, own.column.map_or("", |column| view.text((at.0, column))));
        let unit = match numeral.rest {
            _ if own.is_chosen && nature.is_stored() => "",
            "" if !is_blank(beside) => beside,
            rest => rest,
        };
        let scale = if unit.is_empty() { bare } else { self.scale_written(unit, view, at)? };
        let value = scale.conversion.apply(written.wide());
        if nature.is_stored() && (unit.is_empty() || scale.conversion.factor.get() != bare.conversion.factor.get()) {
            self.formatted[usize::from(unit.is_empty())].get_or_insert(at);
        }
        if scale.is_recorded {
            return Ok(Datum { value, recorded: written, span: view.span(at) });
        }

        let noted = &mut self.series.own_units;
        if self.column.kind == Kind::Key
            && noted.len() < limits::POINTS
            && noted.last().is_none_or(|(last, _)| *last != value.get())
        {
            noted.extend(Unit::after_number(unit).map(|unit| (value.get(), unit)));
        }
        let restated = (value - self.recorded.apply(Wide::ZERO)) / self.recorded.factor;
        Ok(Datum { value, recorded: Decimal::from_f64(restated.get(), 15), span: view.span(at) })
    }
}
