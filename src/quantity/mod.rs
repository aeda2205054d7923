//! Decimals as they were written, arithmetic that keeps their digits, units, rounding and display.

mod decimal;
mod numeral;
mod rounding;
mod symbols;
mod unit;
mod wide;

pub use decimal::Decimal;
pub use numeral::{Mark, Numeral, Quantity};
pub use rounding::{Rounding, compare};
pub use unit::{Conversion, Reckoning, Unit};
pub use wide::Wide;
