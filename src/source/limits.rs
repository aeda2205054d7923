//! Limits on input, far above real use. docs/limits.md lists them.

use crate::diagnostic::{Message, msg};

pub const MEGABYTE: usize = 1 << 20;

pub const FILE_BYTES: usize = 64 * MEGABYTE;
pub const PROJECT_BYTES: usize = 256 * MEGABYTE;
pub const YAML_BYTES: usize = 2 * MEGABYTE;
pub const YAML_DEPTH: usize = 32;
/// Values and bytes of text in a YAML file once its aliases are expanded.
pub const YAML_NODES: usize = 200_000;
pub const YAML_EXPANDED_BYTES: usize = 8 * MEGABYTE;
pub const INCLUDES: usize = 64;
/// Characteristics times samples.
pub const EVALUATIONS: usize = 5000;

pub const ROWS: usize = 1_500_000;
pub const CELLS: usize = 8_000_000;
/// Numbers taken from one table.
pub const NUMBERS: usize = 4_000_000;
pub const INSTRUMENTS: usize = 100_000;
pub const GROUPS: usize = 1000;
pub const POINTS: usize = 50_000;
pub const UNPACKED_BYTES: usize = 200 * MEGABYTE;
/// Table cells in one PDF.
pub const PRINTED_CELLS: usize = 250_000;

pub const FORMULA_LENGTH: usize = 4000;
pub const FORMULA_DEPTH: usize = 100;
pub const PARAMETERS: usize = 30;
/// Behind one result, through all its links.
pub const ELEMENTARY_INPUTS: usize = 2000;
pub const INPUTS: usize = 100;
pub const TRIALS: usize = 20_000_000;

pub const TEMPLATE_FILES: usize = 500;
/// A Word form, once it is unpacked.
pub const FORM_BYTES: usize = 32 * MEGABYTE;
pub const FORM_TAGS: usize = 10_000;
/// Of a paragraph that has tags.
pub const FORM_PARAGRAPH_BYTES: usize = 20_000;
pub const TEMPLATE_STEPS: u64 = 5_000_000;
/// For each step, warning and table cell of the record.
pub const TEMPLATE_STEPS_PER_ITEM: u64 = 500;
pub const TEMPLATE_BYTES_PER_ITEM: usize = 10_000;
pub const TEMPLATE_SECONDS: u64 = 15;
pub const TEMPLATE_MEMORY_BYTES: usize = 400 * MEGABYTE;
pub const TEMPLATE_OUTPUT_BYTES: usize = 64 * MEGABYTE;

/// Errors reported from one table before the rest are only counted.
pub const FAULTS_IN_TABLE: usize = 20;

pub fn file_too_large(name: &str) -> Message {
    msg!("file-too-large", path = name, limit = FILE_BYTES / MEGABYTE)
}
