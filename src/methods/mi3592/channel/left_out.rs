//! A linked bound may leave out the scatter of its readings, or a point that its model misses. That was allowed
//! against the component's own limit, if it had one; the channel's may be tighter.

use super::component::Entered;
use crate::bench::checkpoints::extremes;
use crate::bench::export::LeftOut;
use crate::methods::mi3592::scatter::NEGLIGIBLE_RATIO;
use crate::methods::prelude::*;
use crate::quantity::compare;

pub fn require_immaterial(sheet: &mut Worksheet, part: &Entered, limit: &Limit) {
    if part.left_out.is_empty() {
        return;
    }
    let checkpoints = sheet.column("reference");
    let [low, high] = extremes(checkpoints.iter().copied());
    let limit_at = |x: f64| limit.at(x.into()).map_or(f64::NAN, |allowed| allowed.narrower().get());
    // Behind a gain the place is not known, so the widest limit stands for it: what breaks that breaks any.
    let widest = checkpoints.iter().map(|x| limit_at(*x)).fold(f64::NAN, f64::max);
    let room = |own: &LeftOut| if own.x.is_nan() { widest } else { limit_at(own.x.clamp(low, high)) };

    // The channel takes its bounds from the points within its span, and from their neighbours.
    let first = part.left_out.iter().rposition(|own| own.x <= low).unwrap_or(0);
    let last = part.left_out.iter().position(|own| own.x >= high).unwrap_or(part.left_out.len() - 1);
    let taken = &part.left_out[first..=last.max(first)];
    let exceeds = |size: fn(&LeftOut) -> f64| {
        taken.iter().any(|own| !(size(own) + room(own)).is_nan() && compare(size(own), room(own)).is_gt())
    };

    let clause = MI.at("12.3.2").decided();
    let negligible = Requirement::essential(Code::RandomSignificant, clause, msg!("need-component-scatter"));
    let warning = msg!("warning-component-scatter", title = &part.title);
    sheet.require(negligible, Finding::unmet_if(exceeds(|own| NEGLIGIBLE_RATIO * own.sd), warning));
    let inside = Requirement::essential(Code::PointOutsideLimit, clause, msg!("need-component-points"));
    let warning = msg!("warning-component-point", title = &part.title);
    sheet.require(inside, Finding::unmet_if(exceeds(|own| own.error.abs()), warning));
}
