//! Where a formula comes from.

use crate::diagnostic::{Message, msg};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Mi3592,
    Rd50453,
    Ost10597,
    Mi2453,
    Gost8736,
    Jcgm100,
    Jcgm101,
    Jcgm106,
    /// The user's own formula.
    Programme,
}

/// How sure the reading of a clause is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Standing {
    Printed,
    Rebuilt,
    Decided,
}

#[derive(Clone, Copy, Debug)]
pub struct Clause {
    source: Source,
    place: &'static str,
    /// The place is the letter of a whole annex.
    annex: bool,
    standing: Standing,
}

impl Source {
    pub const fn at(self, place: &'static str) -> Clause {
        Clause { source: self, place, annex: false, standing: Standing::Printed }
    }

    pub const fn annex(self, letter: &'static str) -> Clause {
        Clause { annex: true, ..self.at(letter) }
    }
}

impl Clause {
    pub const OWN: Clause = Source::Programme.at("");

    /// The formula was rebuilt from a damaged copy of the standard.
    pub const fn rebuilt(self) -> Clause {
        Clause { standing: Standing::Rebuilt, ..self }
    }

    /// The standard is silent here, or contradicts itself.
    pub const fn decided(self) -> Clause {
        Clause { standing: Standing::Decided, ..self }
    }

    /// Whether it is the programme's, and no standard's.
    pub fn is_own(self) -> bool {
        self.source == Source::Programme
    }

    pub fn citation(self) -> Message {
        let source = match self.source {
            Source::Mi3592 => msg!("standard-mi-3592"),
            Source::Rd50453 => msg!("standard-rd-50-453"),
            Source::Ost10597 => msg!("standard-ost-95-10597"),
            Source::Mi2453 => msg!("standard-mi-2453"),
            Source::Gost8736 => msg!("standard-gost-8-736"),
            Source::Jcgm100 => Message::verbatim("JCGM 100"),
            Source::Jcgm101 => Message::verbatim("JCGM 101"),
            Source::Jcgm106 => Message::verbatim("JCGM 106"),
            Source::Programme => msg!("standard-programme"),
        };
        let place = if self.annex { msg!("annex", letter = self.place) } else { Message::verbatim(self.place) };
        let cited = if self.place.is_empty() { source } else { msg!("citation", source = source, place = place) };
        // That standard is about type tests, so a verification cites its own procedure instead.
        if self.source == Source::Mi3592 { msg!("type-test-citation", text = cited) } else { cited }
    }

    /// What the protocol says beside the formula.
    pub fn remark(self) -> Option<Message> {
        match self.standing {
            Standing::Printed => None,
            Standing::Rebuilt => Some(msg!("formula-rebuilt")),
            Standing::Decided => Some(msg!("formula-decided")),
        }
    }
}
