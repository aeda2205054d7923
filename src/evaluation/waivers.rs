//! Departures from a method, which a programme must state and a protocol must show.

use crate::diagnostic::{Catalogue, Result, all, msg, nearest};
use crate::programme::{Common, Text};
use crate::record::{Characteristic, Code};
use crate::worksheet::Waiver;

/// What people write under `deviations` when there were none.
const NO_DEVIATIONS: [&str; 9] = ["нет", "отсутствуют", "не было", "без отклонений", "none", "no", "-", "—", ""];

pub fn read(common: &Common) -> Result<Vec<Waiver>> {
    all(common.waive.iter().map(|(name, reason)| {
        let Some(code) = Code::all().find(|code| code.key() == *name) else {
            let near = nearest(name, Code::all().map(Code::key).collect::<Vec<_>>().iter().map(String::as_str))
                .map(str::to_owned);
            let remedy = near.map_or(msg!("waive-remedy"), |near| msg!("suggest-nearest", name = near));
            return Err(msg!("waive-unknown", name = name, remedy = remedy).at(reason.span));
        };
        if code.breaks_limit() {
            return Err(msg!("waive-limit", name = name).at(reason.span));
        }
        // `true` would lift the cap and tell the reader nothing.
        if !reason.contains(char::is_alphanumeric) || matches!(reason.trim(), "true" | "false" | "null") {
            return Err(msg!("waive-no-reason", name = name).at(reason.span));
        }
        Ok(Waiver { code, reason: reason.trim().to_owned(), span: reason.span })
    }))
}

/// The programme's own deviations, and then each waived requirement with its reason.
pub fn deviations(written: &Option<Text>, characteristics: &[Characteristic], words: &Catalogue) -> Option<Text> {
    let mut waived = indexmap::IndexSet::new();
    for characteristic in characteristics {
        for requirement in &characteristic.requirements {
            let Some(reason) = &requirement.reason else { continue };
            waived.insert(words.text(&msg!(
                "deviation-waived",
                title = &characteristic.title,
                requirement = &requirement.text,
                clause = &requirement.clause,
                reason = reason.trim_end_matches('.')
            )));
        }
    }
    if waived.is_empty() {
        return written.clone();
    }
    let own = written.as_deref().map(|text| text.trim().trim_end_matches('.'));
    let own = own.filter(|text| !NO_DEVIATIONS.contains(&text.to_lowercase().as_str()));
    Some(Text(own.map(|text| format!("{text}.")).into_iter().chain(waived).collect::<Vec<_>>().join(" ")))
}
