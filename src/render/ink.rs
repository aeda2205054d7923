//! Where a page has something drawn, so that a signature's stamp can be shown to cover nothing.

use typst::layout::{Frame, FrameItem, Point, Rect, Transform};
use typst::visualize::{Curve, CurveItem, Geometry, Shape};

/// A rectangle in points from the lower left corner of the sheet, as PDF counts them.
#[derive(Clone, Copy, Debug)]
pub struct Area {
    left: f64,
    bottom: f64,
    right: f64,
    top: f64,
}

impl Area {
    pub fn around(points: impl IntoIterator<Item = (f64, f64)>) -> Area {
        let none = Area { left: f64::MAX, bottom: f64::MAX, right: f64::MIN, top: f64::MIN };
        points.into_iter().fold(none, |area, (x, y)| Area {
            left: area.left.min(x),
            bottom: area.bottom.min(y),
            right: area.right.max(x),
            top: area.top.max(y),
        })
    }

    pub fn is_empty(&self) -> bool {
        self.left == self.right && self.bottom == self.top
    }

    pub fn meets(&self, other: &Area) -> bool {
        self.left <= other.right && other.left <= self.right && self.bottom <= other.top && other.bottom <= self.top
    }
}

/// A rectangle for each run of text, each picture and each stroke of a page.
pub fn of(page: &Frame) -> Vec<Area> {
    let mut areas = Vec::new();
    gather(page, Transform::identity(), &mut |corners| {
        areas.push(Area::around(corners.map(|corner| (corner.x.to_pt(), (page.height() - corner.y).to_pt()))));
    });
    areas
}

fn gather(frame: &Frame, outer: Transform, found: &mut dyn FnMut([Point; 4])) {
    for (place, item) in frame.items() {
        let moved = outer.pre_concat(Transform::translate(place.x, place.y));
        let rectangles = match item {
            FrameItem::Group(group) => {
                gather(&group.frame, moved.pre_concat(group.transform), found);
                continue;
            }
            FrameItem::Text(text) if text.text.trim().is_empty() => continue,
            FrameItem::Text(text) => vec![text.bbox()],
            FrameItem::Shape(shape, _) => strokes(shape),
            FrameItem::Image(_, size, _) => vec![Rect::new(Point::zero(), size.to_point())],
            FrameItem::Link(..) | FrameItem::Tag(_) => continue,
        };
        for Rect { min, max } in rectangles.into_iter().filter(|rectangle| rectangle.min.x.to_pt().is_finite()) {
            found([min, Point::new(min.x, max.y), Point::new(max.x, min.y), max].map(|corner| corner.transform(moved)));
        }
    }
}

/// An outline counts side by side, because a stamp may stand inside a frame that was drawn for it.
fn strokes(shape: &Shape) -> Vec<Rect> {
    let curve = match &shape.geometry {
        _ if shape.fill.is_some() => return vec![shape.bbox(true)],
        Geometry::Line(_) => return vec![shape.bbox(true)],
        Geometry::Rect(size) => Curve::rect(*size),
        Geometry::Curve(curve) => curve.clone(),
    };
    let Some(stroke) = &shape.stroke else { return Vec::new() };
    let (margin, mut start, mut pen) = (Point::splat(stroke.thickness / 2.0), Point::zero(), Point::zero());
    let mut sides = Vec::new();
    for item in &curve.0 {
        let through = match *item {
            CurveItem::Move(to) => {
                (start, pen) = (to, to);
                continue;
            }
            CurveItem::Line(to) => [to; 3],
            CurveItem::Cubic(first, second, to) => [first, second, to],
            CurveItem::Close => [start; 3],
        };
        let (low, high) = (through.into_iter().fold(pen, Point::min), through.into_iter().fold(pen, Point::max));
        sides.push(Rect::new(low - margin, high + margin));
        pen = through[2];
    }
    sides
}
