//! A programme of one characteristic, evaluated in memory.

use crate::evaluation::Purpose;
use crate::job::{Job, Options};
use crate::record::Record;
use crate::source::{Files, Store};

pub struct Trial {
    /// The characteristic's keys, as in a flow map. It may name the standard `s`.
    pub keys: String,
    table: Option<String>,
}

impl Trial {
    pub fn of(keys: impl Into<String>) -> Trial {
        Trial { keys: keys.into(), table: None }
    }

    /// With this text as its data file.
    pub fn with(self, table: impl Into<String>) -> Trial {
        Trial { table: Some(table.into()), ..self }
    }

    pub fn job(&self) -> Job {
        let (keys, data) = (&self.keys, if self.table.is_some() { ", data: d.csv" } else { "" });
        let programme = format!(
            "format: 1\ninstrument: {{name: Made-up}}\nstandards: [{{id: s, error: {{absolute: 0.01}}}}]\n\
             characteristics:\n  - {{id: c, {keys}{data}}}\n"
        );
        let files = [("programme.yaml", programme), ("d.csv", self.table.clone().unwrap_or_default())];
        let store = Store::Memory(files.into_iter().map(|(name, text)| (name.to_owned(), text.into_bytes())).collect());
        Job::new(Files::new(store, Default::default()), "programme.yaml".into(), Options::default())
    }

    #[track_caller]
    pub fn record(&self, purpose: Purpose) -> Record {
        match self.job().evaluate(purpose) {
            Ok(evaluated) => evaluated.evaluation.record,
            Err(faults) => panic!("{}: {faults:?}", self.keys),
        }
    }
}
