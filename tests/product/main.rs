//! The binary, run as a user runs it. One test program, because each would cost a link.

mod altered;
mod batch;
mod combinations;
mod commands;
mod direct;
mod documents;
mod examples;
mod fitting;
mod hidden;
mod input;
mod layers;
mod limits;
mod materials;
mod operating;
mod pdf;
mod proof;
mod refusals;
mod requirements;
mod schemas;
mod support;
mod table_map;
mod table_units;
mod templates;
mod type_tests;
mod uncertainty;
mod verdicts;
