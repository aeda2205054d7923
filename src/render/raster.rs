//! Plots and the logo as PNG, for Word. Typst draws them, so they are the very ones of the PDF.

use super::escape::{self, Draft};
use super::template::BUILT_IN;
use super::world::{Sealed, check_glyphs, library};
use super::{Picture, Template, filters};
use crate::diagnostic::{Message, Result, msg};
use crate::record::Plot;
use crate::source::Files;
use minijinja::Value;
use minijinja::value::Serde;
use typst_layout::PagedDocument;

const DOTS_PER_INCH: f64 = 240.0;

pub struct Raster {
    pub png: Vec<u8>,
    /// In millimetres.
    pub width: f64,
    pub height: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Ink {
    Grey,
    Colour,
}

fn draw(world: &Sealed, ink: Ink) -> Option<Raster> {
    let document = typst::compile::<PagedDocument>(world).output.ok()?;
    let page = document.pages().first()?;
    let options = typst_render::RenderOptions { pixel_per_pt: (DOTS_PER_INCH / 72.0).into(), render_bleed: false };
    let (pixels, mut png) = (typst_render::render(page, &options), Vec::new());

    // The page is white, so every pixel is opaque.
    let (kind, channels) = if ink == Ink::Grey { (png::ColorType::Grayscale, 1) } else { (png::ColorType::Rgb, 3) };
    let samples: Vec<u8> =
        pixels.data().as_chunks::<4>().0.iter().flat_map(|pixel| &pixel[..channels]).copied().collect();
    let mut encoder = png::Encoder::new(&mut png, pixels.width(), pixels.height());
    encoder.set_color(kind);
    encoder.set_compression(png::Compression::Fast);
    encoder
        .write_header()
        .and_then(|mut writer| writer.write_image_data(&samples).and_then(|()| writer.finish()))
        .ok()?;
    Some(Raster { png, width: page.frame.width().to_mm(), height: page.frame.height().to_mm() })
}

fn literal(value: &impl serde::Serialize) -> String {
    let mut text = String::new();
    escape::literal(&Value::from(Serde(value)), 0, &mut text);
    text
}

/// So many millimetres wide, without its caption.
pub fn plot(files: &Files, template: &Template, plot: &Plot, width: f64) -> Result<Raster> {
    let (settings, plot) = (&template.settings, literal(plot));
    let source = Draft::new(format!(
        "#import \"/{BUILT_IN}lib/plot.typ\": graph, bars\n\
         #set page(width: {width}mm, height: auto, margin: (x: 0mm, y: 1.5mm), fill: white)\n\
         #set text(font: ({font}, \"Libertinus Serif\"), size: {size}pt, number-width: \"tabular\", number-type: \"lining\")\n\
         #show math.equation: set text(font: (\"New Computer Modern Math\", \"Libertinus Serif\"))\n\
         #let plot = {plot}\n\
         #if plot.series.len() > 0 {{ graph(plot) }} else {{ bars(plot.shares) }}\n",
        font = literal(&settings.font),
        size = 0.82 * settings.size,
    ))
    .source();
    check_glyphs(&source, files, template)?;
    let world = Sealed::new(source, &library().collect(), template, None)?;
    draw(&world, Ink::Grey).ok_or_else(|| msg!("internal-fault").into())
}

/// In a box of this width and height, in millimetres.
pub fn logo(files: &Files, template: &Template, logo: &Picture, [width, height]: [f64; 2]) -> Result<Raster> {
    let path = filters::project_path(0, &logo.name);
    let source = format!(
        "#set page(width: {width}mm, height: {height}mm, margin: 0mm, fill: white)\n\
         #image(\"/{path}\", width: 100%, height: 100%, fit: \"contain\")\n"
    );
    let world = Sealed::new(source, &[(path, logo.bytes.clone())].into(), template, None)?;
    let unreadable: Message = msg!("picture-unreadable", path = &logo.name);
    draw(&world, Ink::Colour).ok_or_else(|| unreadable.at(files.whole(&logo.name)))
}
