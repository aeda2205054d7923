//! The names that a heading may stand for, once its unit and its numbers are set aside.

use crate::data::{units, words};
use crate::diagnostic::skeleton;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

/// More headings than any one table has, and few enough to cost no memory.
const REMEMBERED: usize = 500;

thread_local! {
    /// Each heading is held against every column, for every group and every instrument of a journal.
    static KNOWN: RefCell<BTreeMap<String, Rc<Spellings>>> = RefCell::default();
}

pub struct Spellings {
    /// As typed, whole or up to a comma or a bracket.
    pub exact: Vec<String>,
    /// Without case, spacing and look-alike letters, and also without a unit that nothing sets off.
    pub loose: Vec<String>,
    /// Without numbers and strokes too.
    pub stems: Vec<String>,
}

impl Spellings {
    pub fn of(heading: &str) -> Rc<Spellings> {
        KNOWN.with_borrow_mut(|known| {
            if let Some(spellings) = known.get(heading) {
                return spellings.clone();
            }
            if known.len() == REMEMBERED {
                known.clear();
            }
            known.entry(heading.to_owned()).or_insert(Rc::new(Spellings::work_out(heading))).clone()
        })
    }

    fn work_out(heading: &str) -> Spellings {
        let before_last = |mark: char| heading.rsplit_once(mark).map(|(name, _)| name.trim_end_matches([' ', ',']));
        let cut = [Some(heading), Some(units::name(heading)), before_last(','), before_last('('), before_last('[')];
        let mut exact: Vec<&str> = cut.into_iter().flatten().collect();
        exact.dedup();
        let before_unit: Vec<&str> = units::names_before_unit(heading).collect();
        Spellings {
            loose: exact.iter().chain(&before_unit).map(|name| skeleton(name)).collect(),
            stems: [units::name(heading)].into_iter().chain(before_unit).map(words::stem).collect(),
            exact: exact.into_iter().map(str::to_owned).collect(),
        }
    }
}
