//! Our own Word document: its body, and the parts that Word needs around it.

use super::package::{Package, RELATIONS, with_namespaces, word_type};
use super::pictures::number_drawings;
use super::sections::Sections;
use super::steps::Writer;
use super::styles::{self, twips};
use super::xml::{Element, element, property};
use super::{sheet, theme};
use crate::diagnostic::{Language, Result};
use crate::programme::Detail;
use crate::render::settings::{Orientation, Settings};
use crate::render::{Edition, Template};
use crate::source::Files;

const MAIN: &str = "word/document.xml";
const THEME: &str = "word/theme/theme1.xml";

/// What a document has beside its body.
pub struct Surround {
    pub title: String,
    pub header: Option<Vec<Element>>,
    pub footer: Vec<Element>,
    pub numbers_sections: bool,
}

/// The protocol or the plan.
pub fn document(files: &Files, template: &Template, edition: &Edition) -> Result<Vec<u8>> {
    let mut out = Writer::new(files, template);
    sheet::opening(&mut out, edition)?;
    for section in &template.settings.order {
        Sections { out: &mut out, edition }.write(*section)?;
    }
    sheet::closing(&mut out, edition);
    let surround = Surround {
        title: sheet::title(&out, edition),
        header: sheet::header(&out, edition),
        footer: sheet::footer(&out, &sheet::footer_text(&out, edition)),
        numbers_sections: edition.record.detail == Detail::Full,
    };
    pack(out, surround)
}

fn section_properties(settings: &Settings, has_header: bool) -> Element {
    let reference = |name, id: &str| element(name).set("w:type", "default").set("r:id", id);
    let orientation = if settings.orientation == Orientation::Landscape { "landscape" } else { "portrait" };
    let ([width, height], margins) = (settings.sheet.map(twips), &settings.margins);
    let sides = [
        ("w:top", margins.top),
        ("w:right", margins.right),
        ("w:bottom", margins.bottom),
        ("w:left", margins.left),
        ("w:header", 7.0),
        ("w:footer", margins.bottom / 2.0),
        ("w:gutter", 0.0),
    ];
    element("w:sectPr")
        .with_all(has_header.then(|| reference("w:headerReference", "header")))
        .with(reference("w:footerReference", "footer"))
        .with(element("w:pgSz").set("w:w", width).set("w:h", height).set("w:orient", orientation))
        .with(sides.into_iter().fold(element("w:pgMar"), |all, (side, size)| all.set(side, twips(size))))
}

/// Without this Word opens the document as one of 2007, and sets its tables otherwise.
fn word_settings() -> Element {
    let mode = property("w:compatSetting", 15).set("w:name", "compatibilityMode");
    element("w:settings").with(element("w:compat").with(mode.set("w:uri", "http://schemas.microsoft.com/office/word")))
}

fn add_title(package: &mut Package, title: &str) {
    const PART: &str = "docProps/core.xml";
    let properties = element("cp:coreProperties")
        .set("xmlns:cp", "http://schemas.openxmlformats.org/package/2006/metadata/core-properties")
        .set("xmlns:dc", "http://purl.org/dc/elements/1.1/")
        .with(element("dc:title").with_text(&title.chars().take(255).collect::<String>()));
    package.add(PART, "application/vnd.openxmlformats-package.core-properties+xml", properties.to_part());
    let kind = "http://schemas.openxmlformats.org/package/2006/relationships/metadata/core-properties";
    package.relate("", "properties", kind, PART);
}

pub fn pack(mut out: Writer, surround: Surround) -> Result<Vec<u8>> {
    let (template, mut package) = (out.template, Package::new());
    let settings = &template.settings;
    let body = element("w:body").with_all(out.blocks).with(section_properties(settings, surround.header.is_some()));
    let mut main = with_namespaces(element("w:document")).with(body);
    number_drawings(&mut main, &mut 0);
    package.add(MAIN, &word_type("document.main"), main.to_part());
    package.relate("", "document", &format!("{RELATIONS}/officeDocument"), MAIN);
    add_title(&mut package, &surround.title);

    // The fonts inside this program are not on the reader's computer.
    let font = if template.has_own_font() { settings.font.as_str() } else { "Times New Roman" };
    let language = if template.words.language == Language::Ru { "ru-RU" } else { "en-GB" };
    let parts = [
        Some(("styles", styles::sheet(font, settings.size, language))),
        Some(("numbering", styles::numbering(surround.numbers_sections))),
        Some(("settings", word_settings())),
        Some(("fontTable", element("w:fonts").with(element("w:font").set("w:name", font)))),
        Some(("footer", element("w:ftr").with_all(surround.footer))),
        surround.header.map(|blocks| ("header", element("w:hdr").with_all(blocks))),
    ];
    for (kind, root) in parts.into_iter().flatten() {
        let name = format!("word/{kind}.xml");
        package.add(&name, &word_type(kind), with_namespaces(root).to_part());
        package.relate(MAIN, kind, &format!("{RELATIONS}/{kind}"), &name);
    }
    package.add(THEME, "application/vnd.openxmlformats-officedocument.theme+xml", theme::plain(font).to_part());
    package.relate(MAIN, "theme", &format!("{RELATIONS}/theme"), THEME);
    out.pictures.store(&mut package, MAIN);
    Ok(package.to_bytes()?)
}
