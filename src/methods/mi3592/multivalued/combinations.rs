//! The element-wise scheme: the error of a setting is the sum of those of its steps, and every setting must keep
//! the limit at its own value (11.6.1).

use super::CLAUSE;
use super::search::{Room, Search, Step};
use crate::methods::mi3592::strokes::Strokes;
use crate::methods::prelude::*;
use crate::quantity::{Decimal, compare};
use indexmap::IndexMap;

/// An end of the interval in which an error lies.
#[derive(Clone, Copy)]
enum Side {
    Lower,
    Upper,
}

impl Side {
    const BOTH: [Side; 2] = [Side::Lower, Side::Upper];

    fn sign(self) -> f64 {
        [-1.0, 1.0][self as usize]
    }

    /// The column of the worksheet that holds this end for each step.
    fn column(self) -> &'static str {
        ["step_lower", "step_upper"][self as usize]
    }
}

/// The rows of the worksheet, decade by decade.
pub struct Decades {
    rows: Vec<Vec<usize>>,
    nominals: Vec<Wide>,
}

/// Enters `step_lower` and `step_upper`. A setting may be reached on either stroke, so they take in both.
fn enter_step_errors(sheet: &mut Worksheet, strokes: &Strokes, unit: &Unit) -> Result<()> {
    let [lower, upper] = ["-", "+"].map(|sign| format!("deviation {sign} (error_bound - abs(deviation))"));
    let enter = |sheet: &mut Worksheet, lower: &str, upper: &str| {
        sheet.compute(term("step_lower", "Delta_-", unit), lower, CLAUSE)?;
        sheet.compute(term("step_upper", "Delta_+", unit), upper, CLAUSE)
    };
    let with_strokes = |sheet: &mut Worksheet, [least, largest]: [Vec<f64>; 2]| {
        sheet.found(term("least_stroke", "overline(Y)_\"min\"", unit).precise(), least, &["reading"], CLAUSE);
        sheet.found(term("largest_stroke", "overline(Y)_\"max\"", unit).precise(), largest, &["reading"], CLAUSE);
        enter(
            sheet,
            &format!("min({lower}, least_stroke - nominal)"),
            &format!("max({upper}, largest_stroke - nominal)"),
        )
    };
    if let Some(means) = strokes.extreme_means(sheet) {
        return with_strokes(sheet, means);
    }
    enter(sheet, &lower, &upper)?;
    let unknown = sheet.column("mean");
    sheet.branch(msg!("branch-step-strokes"), |sheet| with_strokes(sheet, [unknown.clone(), unknown]))
}

impl Decades {
    pub fn of(sheet: &Worksheet, labels: &[String]) -> Decades {
        let mut decades: IndexMap<&str, Vec<usize>> = IndexMap::new();
        labels.iter().enumerate().for_each(|(row, label)| decades.entry(label).or_default().push(row));
        Decades { rows: decades.into_values().collect(), nominals: sheet.values("nominal") }
    }

    /// The least and the largest value that can be set, given those of the single steps.
    pub fn reach(&self, [least, most]: [f64; 2]) -> [f64; 2] {
        let farthest = |pick: fn(f64, f64) -> f64| -> f64 {
            self.rows.iter().map(|rows| rows.iter().map(|row| self.nominals[*row].get()).fold(0.0, pick)).sum()
        };
        let known = |end: f64| if self.rows.is_empty() { f64::NAN } else { end };
        [
            known(if least < 0.0 { farthest(f64::min) } else { least }),
            known(if most > 0.0 { farthest(f64::max) } else { most }),
        ]
    }

    /// The steps of a setting, as their sum is written.
    fn spelt(&self, sheet: &Worksheet, rows: &[usize]) -> String {
        let each = rows.iter().map(|row| Decimal::significant(self.nominals[*row].get(), 12).show(sheet.language()));
        each.collect::<Vec<_>>().join(" + ")
    }

    pub fn judge(&self, bench: &Bench, sheet: &mut Worksheet, strokes: &Strokes, check: Check) -> Result<()> {
        sheet.heading(msg!("heading-combinations"));
        sheet.assume(MI.at("11.6.2"), msg!("need-additive-steps"));
        enter_step_errors(sheet, strokes, &bench.unit)?;
        sheet.table(msg!("table-step-errors"));

        let mut settings: Vec<(Side, Vec<usize>)> = Vec::new();
        for side in Side::BOTH {
            let extreme = self.enter_extreme(sheet, side)?;
            let worst = check.limit.map_or(extreme, |limit| self.worst_under(bench, sheet, limit, side));
            settings.extend((!worst.is_empty()).then_some((side, worst)));
        }
        sheet.scoped(|sheet| self.judge_settings(sheet, &settings, check))
    }

    /// Enters `lower` or `upper`, the farthest that any setting errs to that side, and returns the steps of that setting.
    fn enter_extreme(&self, sheet: &mut Worksheet, side: Side) -> Result<Vec<usize>> {
        let (errors, unit) = (sheet.values(side.column()), &sheet.unit("nominal"));
        let outward = |row: &usize| side.sign() * errors[*row].get();
        let farthest = |rows: &Vec<usize>| rows.iter().rev().copied().max_by(|a, b| outward(a).total_cmp(&outward(b)));
        let steps: Vec<usize> = self.rows.iter().filter_map(farthest).filter(|row| outward(row) > 0.0).collect();
        let total = if sheet.measured { steps.iter().map(|row| errors[*row]).sum() } else { Wide::NAN };

        let (name, end, symbol) = [("lower", "min", "Delta_-"), ("upper", "max", "Delta_+")][side as usize];
        let extreme = term(name, math!("Delta_{}", Math::text(end)), unit).titled(msg!(format!("q-extreme-{name}")));
        sheet.notation(term("decade_index", "d", PLAIN));
        let math = math!("sum_d {}_d (0\\; {})", end, symbol);
        sheet.derive(extreme.public(), total, &math, &["decade_index", side.column()], CLAUSE)?;
        if !steps.is_empty() {
            let addends = steps.iter().map(|row| Decimal::significant(errors[*row].get(), 5).show(sheet.language()));
            sheet.label(term("addends", "", unit), addends.collect::<Vec<_>>().join("; "));
            let setting = term(&format!("{name}_setting"), "", unit).public();
            sheet.label(setting, self.spelt(sheet, &steps));
        }
        Ok(steps)
    }

    /// The steps of the setting that takes most of its own limit on one side.
    fn worst_under(&self, bench: &Bench, sheet: &mut Worksheet, limit: &Limit, side: Side) -> Vec<usize> {
        let (errors, rule) = (sheet.column(side.column()), sheet.rule);
        let step =
            |row: &usize| Step { row: Some(*row), value: self.nominals[*row].get(), error: side.sign() * errors[*row] };
        let at_zero = Step { row: None, value: 0.0, error: 0.0 };
        let mut decades: Vec<Vec<Step>> =
            self.rows.iter().map(|rows| rows.iter().map(step).chain([at_zero]).collect()).collect();
        let size = |steps: &Vec<Step>| steps.iter().map(|step| step.value.abs()).fold(0.0, f64::max);
        decades.sort_by(|a, b| size(b).total_cmp(&size(a)));

        // A setting beyond the range, or one that the limit does not cover, is not claimed.
        let ends: Vec<f64> = bench.range.iter().flatten().map(Datum::get).collect();
        let room = |value: f64| {
            let inside =
                !matches!(ends[..], [low, high] if compare(value, low).is_lt() || compare(value, high).is_gt());
            let allowed = limit.at(value.into()).ok().filter(|_| inside)?;
            let [lower, upper] = rule.guarded(allowed).map(|end| end * allowed.scale.get());
            Some(Room { middle: side.sign() * f64::midpoint(lower, upper), half_width: (upper - lower) / 2.0 })
        };
        let breaks = [limit.breaks(), ends.clone(), vec![0.0]].concat();
        let mut search = Search::new(&decades, &room, &breaks);
        let unfinished = search.descend(&[]).is_err();
        let requirement =
            Requirement::essential(Code::CombinationsUnchecked, MI.at("11.6.1"), msg!("need-all-combinations"));
        sheet.require(requirement, Finding::unmet_if(unfinished, msg!("warning-combinations-unchecked")));
        search.worst.iter().filter_map(|step| step.row).collect()
    }

    fn judge_settings(&self, sheet: &mut Worksheet, settings: &[(Side, Vec<usize>)], check: Check) -> Result<()> {
        let unit = &sheet.unit("nominal");
        let summed = |column: &dyn Fn(Side) -> &'static str| -> Vec<Wide> {
            let total =
                |(side, rows): &(Side, Vec<usize>)| rows.iter().map(|row| sheet.array(column(*side)).at(*row, 0)).sum();
            if settings.is_empty() { vec![Wide::NAN] } else { settings.iter().map(total).collect() }
        };
        let (values, errors) = (summed(&|_| "nominal"), summed(&Side::column));
        let spelt = settings.iter().map(|(_, rows)| self.spelt(sheet, rows)).collect();
        if check.limit.is_some() {
            sheet.note(msg!("combinations-searched"));
        }
        sheet.labels(term("steps", "", unit), spelt);
        sheet.key(&[]);
        sheet.derive(term("setting", "Y_Sigma", unit).precise().optional(), values, "sum Y_N", &["nominal"], CLAUSE)?;
        sheet.key(&["steps", "setting"]);
        sheet.notation(term("step_error", "Delta_plus.minus", unit));
        sheet.derive(
            term("extreme", "Delta_Sigma", unit).optional(),
            errors,
            "sum Delta_plus.minus",
            &["step_error"],
            CLAUSE,
        )?;
        if settings.is_empty() {
            return Ok(());
        }
        sheet.table(msg!("heading-combinations"));
        sheet.judge_apart(Check { at: "setting", ..check.of_value("extreme") }, msg!("q-extreme")).map(drop)
    }
}
