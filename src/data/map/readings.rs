//! A column is a reading on evidence: its name, its stroke, its place among numbered ones, or else its values.

use super::binding::{Aside, Binding, Evidence, Lane};
use super::heading::Heading;
use super::request::Request;
use super::sample::{Computed, Sample};
use super::view::{At, View};
use crate::data::grid::Cut;
use crate::data::words::{self, Stroke};
use crate::data::{Doubt, units};
use crate::diagnostic::msg;
use std::collections::BTreeMap;

/// So many of the last columns are tried for being computed from the others.
const LAST_TRIED: usize = 8;

/// What a column's heading claims for it.
#[derive(Clone, Debug, PartialEq)]
enum Claim {
    /// It is headed as a reading, with nothing but numbers, strokes and units beside that.
    Named,
    /// Its heading has a stroke, or a number. Siblings share the rest of it.
    Stroke(String),
    Numbered(String),
    Words,
    Unheaded,
    Aside(Aside),
}

pub struct Jury<'a> {
    pub view: &'a View<'a>,
    pub request: &'a Request<'a>,
    pub heading: &'a Heading,
    pub sample: &'a Sample<'a>,
}

impl Jury<'_> {
    /// The levels of a column from this depth on, without their units.
    fn levels(&self, column: u32, depth: usize) -> Vec<&str> {
        let is_unit = |place: usize, text: &str| {
            // At the top of a path «мин» is the least.
            let is_word =
                text.chars().count() == 1 && !matches!(text, "В" | "%") || place == 0 && words::is_summary(text);
            !is_word && units::is_only_unit(text)
        };
        let texts = self.heading.texts(self.view, column).enumerate().skip(depth);
        texts.filter(|(place, text)| !is_unit(*place, text)).map(|(_, text)| units::name(text)).collect()
    }

    pub fn stroke(&self, column: u32) -> Option<(Stroke, At)> {
        self.heading
            .path(column)
            .iter()
            .rev()
            .find_map(|level| Some((Stroke::named_in(self.view.text(level.at))?, level.at)))
    }

    /// `named_at` is the depth at which its path names the readings, if it does.
    fn claim(&self, column: u32, named_at: Option<usize>) -> Claim {
        let levels = self.levels(column, named_at.map_or(0, |depth| depth + 1));
        let is_other = |text: &&str| {
            words::is_derived(text)
                || words::is_remark(text)
                || words::is_date(text)
                || words::is_of_standard(text)
                || words::is_expected(text) && !words::has_number(text) && Stroke::named_in(text).is_none()
        };
        let stem: String = levels.iter().map(|text| words::stem(text)).collect();
        let is_qualifier =
            |text: &&str| Stroke::named_in(text).is_some() || words::has_number(text) || text.chars().count() < 2;
        if levels.iter().any(is_other) {
            Claim::Aside(Aside::Name)
        } else if named_at.is_some() && levels.iter().all(is_qualifier) {
            Claim::Named
        } else if self.sample.is_of_words(column) && !levels.iter().any(|text| text.parse::<u32>().is_ok()) {
            Claim::Aside(Aside::Words)
        } else if self.stroke(column).is_some() {
            Claim::Stroke(stem)
        } else if levels.iter().any(|text| words::has_number(text)) {
            Claim::Numbered(stem)
        } else if levels.is_empty() {
            Claim::Unheaded
        } else {
            Claim::Words
        }
    }

    /// The first set of two or more columns whose headings differ only by their strokes or numbers.
    fn first_siblings(claims: &[(u32, Claim)]) -> Option<Claim> {
        let mut counts: BTreeMap<(bool, &str), (usize, usize)> = BTreeMap::new();
        for (place, (_, claim)) in claims.iter().enumerate() {
            if let Claim::Stroke(stem) | Claim::Numbered(stem) = claim {
                counts.entry((matches!(claim, Claim::Stroke(_)), stem)).or_insert((place, 0)).1 += 1;
            }
        }
        counts.values().filter(|(_, count)| *count > 1).min().map(|(place, _)| claims[*place].1.clone())
    }

    /// The columns that plainly hold readings although none is named so: two strokes, or numbered repetitions.
    pub fn unnamed(&self, free: &[u32]) -> Vec<Lane> {
        let claims: Vec<(u32, Claim)> = free.iter().map(|column| (*column, self.claim(*column, None))).collect();
        let is_plain = |(column, claim): &(u32, Claim)| match claim {
            Claim::Stroke(_) => true,
            Claim::Numbered(stem) => stem.is_empty() || self.levels(*column, 0).into_iter().any(words::is_repetition),
            _ => false,
        };
        let claims: Vec<(u32, Claim)> = claims.into_iter().filter(is_plain).collect();
        let siblings = Jury::first_siblings(&claims);
        claims
            .iter()
            .filter(|(_, claim)| Some(claim) == siblings.as_ref())
            .map(|(column, claim)| Lane::new(*column, evidence(claim)))
            .collect()
    }

    /// The unheaded columns after the last reading, which a heading merged over them all leaves in a text table.
    pub fn spanned_by_blanks(&self, last: u32) -> Vec<u32> {
        let has_cell = |column: u32| {
            self.view.grid.cut == Cut::Workbook || self.heading.rows.iter().any(|row| column < self.view.width(*row))
        };
        let is_spanned = |column: &u32| {
            self.heading.path(*column).is_empty()
                && has_cell(*column)
                && 2 * self.sample.count_numbers(*column) > self.sample.rows.len()
        };
        if self.heading.path(last).last().is_none_or(|level| level.spans) {
            return Vec::new();
        }
        let is_computed = |column: u32| {
            column - last <= 30
                && column + LAST_TRIED as u32 >= self.sample.width()
                && self.sample.is_computed(column, &(last..column).collect::<Vec<_>>()) == Computed::Surely
        };
        (last + 1..self.sample.width())
            .take_while(is_spanned)
            .take_while(|column| self.sample.agrees(*column, &[last]) && !is_computed(*column))
            .collect()
    }

    /// The claim that proves a column a reading, if any does.
    fn proof(&self, claims: &[(u32, Claim)]) -> Option<Claim> {
        let of = |wanted: &Claim| {
            claims.iter().filter(|(_, claim)| claim == wanted).map(|(column, _)| *column).collect::<Vec<_>>()
        };
        let siblings = Jury::first_siblings(claims);
        // One «Результат» after numbered readings, or equal to their mean, is worked out from them.
        let is_outcome = |named: u32, readings: Vec<u32>| {
            self.sample.agrees(named, &readings)
                && (named > readings[0] || self.sample.is_computed(named, &readings) != Computed::No)
        };
        match (&of(&Claim::Named)[..], siblings) {
            ([], siblings) => siblings,
            ([named], Some(siblings)) if is_outcome(*named, of(&siblings)) => Some(siblings),
            _ => Some(Claim::Named),
        }
    }

    /// What a column would claim by the number in its heading alone.
    fn as_numbered(&self, column: u32) -> Option<Claim> {
        let levels = self.levels(column, 0);
        let is_numbered = self.sample.count_numbers(column) > 0 && levels.iter().any(|text| words::has_number(text));
        is_numbered.then(|| Claim::Numbered(levels.into_iter().map(words::stem).collect()))
    }

    /// With nothing else to be the readings, numbered columns are, whatever their name: «Время 1», «Время 2».
    /// Failing those, positions are: «Нижний», «Верхний».
    fn claims(&self, columns: &[(u32, Option<usize>)]) -> Vec<(u32, Claim)> {
        let mut claims: Vec<(u32, Claim)> =
            columns.iter().map(|(column, named_at)| (*column, self.claim(*column, *named_at))).collect();
        if !claims.iter().all(|(_, claim)| matches!(claim, Claim::Aside(_))) {
            return claims;
        }
        let numbered: Vec<(u32, Claim)> =
            claims.iter().filter_map(|(column, _)| Some((*column, self.as_numbered(*column)?))).collect();
        let siblings = Jury::first_siblings(&numbered);
        for (column, claim) in &mut claims {
            match &siblings {
                Some(own) if self.as_numbered(*column).as_ref() == Some(own) => *claim = own.clone(),
                None if self.levels(*column, 0).into_iter().any(words::is_position) => *claim = Claim::Words,
                _ => {}
            }
        }
        claims
    }

    /// Sorts some columns into readings and others. Each comes with the depth at which it is named a reading, if it is.
    pub fn sort(&self, columns: &[(u32, Option<usize>)], binding: &mut Binding) -> Vec<Lane> {
        let claims = self.claims(columns);
        let proven = self.proof(&claims);
        let of = |test: &dyn Fn(&Claim) -> bool| {
            claims.iter().filter(|(_, claim)| test(claim)).map(|(column, _)| *column).collect::<Vec<_>>()
        };
        let (sure, open) =
            (of(&|claim| Some(claim) == proven.as_ref()), of(&|claim| !matches!(claim, Claim::Aside(_))));
        let are_numbered = sure.len() > 1
            && sure.iter().take(2).all(|column| self.levels(*column, 0).into_iter().any(words::has_number));

        let mut lanes: Vec<Lane> = Vec::new();
        for (place, (column, claim)) in claims.iter().enumerate() {
            let is_repetition = self.levels(*column, 0).into_iter().any(words::is_repetition);
            let verdict = match claim {
                Claim::Aside(why) => Err(*why),
                _ if Some(claim) == proven.as_ref() => Ok(evidence(claim)),
                // Among numbered readings, a heading without a number is something else.
                Claim::Words if are_numbered && !is_repetition => Err(Aside::Name),
                Claim::Named => Err(Aside::Computed),
                _ if sure.is_empty() && lanes.is_empty() => Ok(Evidence::Order),
                _ => {
                    let by_values = lanes.iter().map(|lane| lane.column).filter(|own| sure.binary_search(own).is_err());
                    let taken: Vec<u32> = sure.iter().copied().chain(by_values).take(30).collect();
                    self.by_values(*column, claim, &taken, &open, place + LAST_TRIED >= claims.len(), binding)
                }
            };
            // Its values allow it, but its heading is unlike those of the readings.
            let is_unlike = matches!(claim, Claim::Words) || matches!(claim, Claim::Numbered(stem) if !stem.is_empty());
            if verdict == Ok(Evidence::Values) && is_unlike && !sure.is_empty() && !is_repetition {
                let taken = msg!("warning-taken-by-values", text = self.heading.spelt(self.view, *column));
                binding.doubts.push((self.view.span(self.heading.cell(*column)), Doubt::Column(taken)));
            }
            match verdict {
                Ok(evidence) => lanes.push(Lane::new(*column, evidence)),
                Err(why) => binding.aside.push((*column, why)),
            }
        }
        lanes
    }

    /// Judges a column whose heading proves nothing. `open` are all the columns that may be readings.
    fn by_values(
        &self,
        column: u32,
        claim: &Claim,
        readings: &[u32],
        open: &[u32],
        is_last: bool,
        binding: &mut Binding,
    ) -> Result<Evidence, Aside> {
        let (is_headed, key) = (*claim != Claim::Unheaded, binding.columns(self.request.key()).first().copied());
        // Near zero, readings differ by many times their size. With no heading to go by, that sets none aside.
        let can_tell = is_headed
            || readings.len() > 1
            || self.request.reads_its_key() && key.is_some_and(|key| self.follows_key(readings[0], key));
        if can_tell
            && !self.sample.agrees(column, readings)
            && (is_headed || open.len() < 3 || !self.sample.agrees(column, open))
        {
            // In one row, or beside nothing but zeros, it may as well be a reading that is far off.
            let is_sized = |row: &&u32| {
                readings.iter().take(3).any(|own| self.view.value((**row, *own)).is_some_and(|value| value != 0.0))
            };
            let sized_rows = self.sample.rows.iter().filter(is_sized).count();
            if is_headed || sized_rows > 1 {
                return Err(Aside::Disagrees);
            }
            if sized_rows == 1 && self.view.grid.cut != Cut::Inline {
                self.doubt(column, "warning-far-reading", binding);
            }
            return Ok(Evidence::Values);
        }
        if *claim == Claim::Words
            && readings.len() > 1
            && key.is_some_and(|key| self.sample.is_limit(column, key, readings))
        {
            return Err(Aside::Computed);
        }
        match (is_last || is_headed).then(|| self.sample.is_computed(column, readings)) {
            Some(Computed::Surely) => return Err(Aside::Computed),
            Some(Computed::Perhaps)
                if is_headed && open.last() == Some(&column) || !is_headed && self.sample.rows.len() > 2 =>
            {
                if is_headed && self.sample.rows.len() > 2 {
                    return Err(Aside::Computed);
                }
                self.doubt(column, "warning-perhaps-computed", binding);
            }
            _ => {}
        }
        Ok(Evidence::Values)
    }

    fn doubt(&self, column: u32, key: &'static str, binding: &mut Binding) {
        let at = (self.sample.rows[0], column);
        binding.doubts.push((self.view.span(at), Doubt::Column(msg!(key, cell = self.view.address(at)))));
    }

    fn follows_key(&self, column: u32, key: u32) -> bool {
        self.sample.agrees(column, &[key])
            && self.sample.rows.iter().any(|row| self.view.value((*row, key)).is_some_and(|value| value != 0.0))
    }
}

fn evidence(claim: &Claim) -> Evidence {
    match claim {
        Claim::Stroke(_) => Evidence::Stroke,
        Claim::Numbered(_) => Evidence::Numbered,
        _ => Evidence::Name,
    }
}
