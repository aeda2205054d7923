//! The pictures of a Word document: where each stands, and the parts that hold them.

use super::package::{Package, RELATIONS};
use super::xml::{Element, element};
use crate::render::raster::Raster;
use crate::source::sha256;
use indexmap::IndexMap;

pub const DRAWING: &str = "http://schemas.openxmlformats.org/drawingml/2006/main";
const PICTURE: &str = "http://schemas.openxmlformats.org/drawingml/2006/picture";
const UNITS_IN_MILLIMETRE: f64 = 36_000.0;

/// PNG files, by the ids that refer to them.
#[derive(Default)]
pub struct Pictures(IndexMap<String, Vec<u8>>);

impl Pictures {
    /// A run that shows the picture, no higher than `tallest` millimetres.
    pub fn place(&mut self, raster: Raster, description: &str, tallest: f64) -> Element {
        // By its content, so that it clashes with nothing in a form that was itself made from one of our documents.
        let id = format!("protokol{}", &sha256(&raster.png)[..16]);
        let scale = (tallest / raster.height).min(1.0) * UNITS_IN_MILLIMETRE;
        let sized =
            |name| element(name).set("cx", (raster.width * scale).round()).set("cy", (raster.height * scale).round());
        let named = |name| element(name).set("id", 0).set("name", &id);
        let fill = element("pic:blipFill")
            .with(element("a:blip").set("r:embed", &id))
            .with(element("a:stretch").with(element("a:fillRect")));
        let shape = element("pic:spPr")
            .with(element("a:xfrm").with(element("a:off").set("x", 0).set("y", 0)).with(sized("a:ext")))
            .with(element("a:prstGeom").set("prst", "rect").with(element("a:avLst")));
        let about = element("pic:nvPicPr").with(named("pic:cNvPr")).with(element("pic:cNvPicPr"));
        let picture = element("pic:pic").set("xmlns:pic", PICTURE).with_all([about, fill, shape]);
        let graphic = element("a:graphic").set("xmlns:a", DRAWING);
        let inline = element("wp:inline").with_all([
            sized("wp:extent"),
            named("wp:docPr").set("descr", description),
            graphic.with(element("a:graphicData").set("uri", PICTURE).with(picture)),
        ]);
        self.0.insert(id, raster.png);
        element("w:r").with(element("w:drawing").with(inline))
    }

    /// Adds the pictures that were placed since the last call, for this part to refer to.
    pub fn store(&mut self, package: &mut Package, part: &str) {
        for (id, png) in self.0.drain(..) {
            let name = format!("word/media/{id}.png");
            package.add(&name, "image/png", png);
            package.relate(part, &id, &format!("{RELATIONS}/image"), &name);
        }
    }
}

/// Word wants every drawing of a document to have a number of its own. `last` is the highest one given so far.
pub fn number_drawings(root: &mut Element, last: &mut usize) {
    root.change(&mut |each| {
        if each.name == "wp:docPr" {
            *last += 1;
            each.assign("id", *last);
        }
    });
}
