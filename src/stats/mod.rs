//! Numerical procedures: numbers in, numbers out.

pub mod composition;
pub mod fourier;
mod incomplete;
pub mod least_squares;
pub mod monte_carlo;
pub mod normality;
pub mod quadrature;
pub mod quantile;
pub mod risk;
pub mod sample;
pub mod search;
pub mod triangle;
