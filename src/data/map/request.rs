//! What is looked for: the method's columns, under the names or at the places that the programme gives them.

use super::spellings::Spellings;
use crate::data::window::column_number;
use crate::data::{Column, Kind, words};
use crate::diagnostic::{Result, Span, all, msg, skeleton, suggestion};
use crate::programme::{ColumnChoice, DataKeys, Layout};
use crate::quantity::Unit;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::Arc;

/// How closely a heading names a column, from the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    /// With a number or a stroke added: `Показание 2`.
    Qualified,
    /// But for case, spacing and look-alike letters.
    Loose,
    Exact,
}

/// The names that one column goes by.
pub struct Names {
    /// The programme's heading, or else the method's own name for it.
    pub first: String,
    /// The programme gave it.
    pub is_chosen: bool,
    skeletons: Arc<[String]>,
}

impl Names {
    fn usual(column: &str) -> Names {
        thread_local! {
            /// A journal asks for the same columns at each of its instruments.
            static KNOWN: RefCell<BTreeMap<String, Arc<[String]>>> = RefCell::default();
        }
        let fresh = || words::names(column).into_iter().map(skeleton).collect();
        let skeletons = KNOWN.with_borrow_mut(|known| known.entry(column.to_owned()).or_insert_with(fresh).clone());
        Names { first: column.to_owned(), is_chosen: false, skeletons }
    }

    pub fn chosen(heading: &str) -> Names {
        Names { first: heading.trim().to_owned(), is_chosen: true, skeletons: [skeleton(heading)].into() }
    }

    /// The names of its levels, if it is a path.
    pub fn levels(&self) -> Vec<Names> {
        if self.first.contains(" / ") { self.first.split(" / ").map(Names::chosen).collect() } else { Vec::new() }
    }

    fn has(&self, bare: &String) -> bool {
        !bare.is_empty() && self.skeletons.contains(bare)
    }

    /// Whether the whole of a heading is the name, with no part left over to be a unit.
    pub fn is_whole(&self, heading: &str) -> bool {
        heading == self.first || self.has(&skeleton(heading))
    }

    pub fn likeness(&self, heading: &str) -> Option<Likeness> {
        if heading.len() > 400 {
            return None;
        }
        let spellings = Spellings::of(heading);
        // A short name with a number is another name: `x1` is not `x`.
        let may_be_qualified = !self.is_chosen && self.skeletons.len() > 1;
        if spellings.exact.contains(&self.first) {
            Some(Likeness::Exact)
        } else if spellings.loose.iter().any(|bare| self.has(bare)) {
            Some(Likeness::Loose)
        } else {
            (may_be_qualified && spellings.stems.iter().any(|stem| self.has(stem))).then_some(Likeness::Qualified)
        }
    }
}

pub enum By {
    Names(Names),
    /// A column of the file, from 1.
    Place(u32),
}

/// One way to a column.
pub struct Choice {
    pub by: By,
    /// The unit that the programme states.
    pub unit: Option<Unit>,
}

pub struct Wanted<'a> {
    pub column: &'a Column,
    /// Several only for readings.
    pub choices: Vec<Choice>,
    /// The method requires it, or the programme names it.
    pub is_needed: bool,
}

impl Wanted<'_> {
    pub fn names(&self) -> impl Iterator<Item = &Names> {
        self.choices.iter().filter_map(|choice| if let By::Names(names) = &choice.by { Some(names) } else { None })
    }

    /// Whether the programme says where it is.
    pub fn is_chosen(&self) -> bool {
        self.names().next().is_none_or(|names| names.is_chosen)
    }

    pub fn is_named_by(&self, heading: &str) -> bool {
        self.names().any(|names| {
            names.likeness(heading).is_some() || names.levels().iter().any(|level| level.likeness(heading).is_some())
        })
    }
}

pub struct Request<'a> {
    pub keys: &'a DataKeys,
    pub wanted: Vec<Wanted<'a>>,
}

fn choice(column: &Column, written: &ColumnChoice, layout: Layout) -> Result<Choice> {
    let written = written.described();
    let by = match (&written.heading, &written.column) {
        (Some(_), Some(place)) => return Err(msg!("one-of", keys = vec!["heading", "column"]).at(place.span)),
        (None, Some(place)) if layout == Layout::Columns => return Err(msg!("data-place-in-columns").at(place.span)),
        (None, Some(place)) => {
            let number = place.parse().ok().filter(|number| *number > 0).or(column_number(place));
            By::Place(number.ok_or_else(|| msg!("data-place", text = &place.0).at(place.span))?)
        }
        (Some(heading), None) => By::Names(Names::chosen(heading)),
        (None, None) => By::Names(Names::usual(&column.name)),
    };
    Ok(Choice { by, unit: written.unit })
}

impl<'a> Request<'a> {
    /// Checks all that can be checked without the file. `span` is where the keys are written.
    pub fn new(keys: &'a DataKeys, columns: &'a [Column], span: Span) -> Result<Request<'a>> {
        let names = || columns.iter().map(|column| column.name.as_str());
        if let Some((name, written)) = keys.columns.iter().find(|(name, _)| !names().any(|known| known == *name)) {
            return Err(msg!("data-unknown-column", name = name, remedy = suggestion(name, names())).at(written.span));
        }
        let wanted = all(columns.iter().map(|column| {
            let Some(written) = keys.columns.get(&column.name) else {
                let usual = Choice { by: By::Names(Names::usual(&column.name)), unit: None };
                return Ok(Wanted { column, choices: vec![usual], is_needed: column.required });
            };
            if written.is_empty() || written.len() > 1 && column.name != "reading" {
                return Err(msg!("data-one-column", name = &column.name).at(written.span));
            }
            Ok(Wanted {
                column,
                choices: all(written.iter().map(|own| choice(column, own, keys.layout)))?,
                is_needed: true,
            })
        }))?;

        let request = Request { keys, wanted };
        let lined_up = [request.key(), request.reading(), request.direction()];
        let suits = lined_up[..2].iter().all(Option::is_some)
            && (0..columns.len()).all(|at| !columns[at].required || lined_up.contains(&Some(at)));
        if keys.layout == Layout::Long || suits { Ok(request) } else { Err(msg!("data-layout").at(span)) }
    }

    fn named(&self, name: &str) -> Option<usize> {
        self.wanted.iter().position(|wanted| wanted.column.name == name)
    }

    /// The column that a name in `by`, or in a table of results, stands for.
    pub fn serving(&self, name: &str) -> Option<usize> {
        let is_meant = |wanted: &Wanted| wanted.names().any(|names| names.is_whole(name));
        self.named(name).or_else(|| self.wanted.iter().position(is_meant))
    }

    /// The column that may be several.
    pub fn reading(&self) -> Option<usize> {
        self.named("reading")
    }

    pub fn direction(&self) -> Option<usize> {
        self.named("direction").filter(|at| self.wanted[*at].column.kind == Kind::Label)
    }

    /// The column that says where each row was taken.
    pub fn key(&self) -> Option<usize> {
        self.wanted.iter().position(|wanted| wanted.column.kind == Kind::Key)
    }

    /// Whether a reading should be near its key.
    pub fn reads_its_key(&self) -> bool {
        self.key()
            .zip(self.reading())
            .is_some_and(|(key, reading)| self.wanted[key].column.is_like(self.wanted[reading].column))
    }

    pub fn has_own_units(&self) -> bool {
        self.wanted.iter().any(|wanted| !wanted.column.unit.is_known())
    }

    /// Whether the table is found by its names, and not by its shape.
    pub fn goes_by_names(&self) -> bool {
        let is_named = |wanted: &Wanted| wanted.names().next().is_some();
        let mut needed = self.wanted.iter().filter(|wanted| wanted.is_needed).peekable();
        self.keys.layout == Layout::Long
            && self.keys.heading != Some(false)
            && (needed.peek().is_none() || needed.any(is_named))
    }
}
