//! Decimals as they were written, arithmetic that keeps their digits, units, rounding and display.

mod decimal;
mod numeral;
mod rounding;
mod symbols;
mod unit;
mod wide;

pub use decimal::Decimal;
pub use numeral::{Mark, Numeral};
pub use rounding::{Rounding, compare, outward};
pub use unit::{Conversion, Reckoning, Unit};
pub use wide::Wide;

/// A number and, if it was written, its unit.
#[derive(Clone, Debug, PartialEq)]
pub struct Quantity {
    pub number: Decimal,
    pub unit: Option<Unit>,
}

impl Quantity {
    pub fn parse(text: &str) -> Option<Quantity> {
        let numeral = Numeral::scan(text)?;
        let unit = if numeral.rest.is_empty() { None } else { Some(Unit::after_number(numeral.rest)?) };
        Some(Quantity { number: numeral.value()?, unit })
    }
}
