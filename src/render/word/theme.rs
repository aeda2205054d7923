//! The theme that every Word document has. Ours is black and white, and nothing in the document refers to it.

use super::pictures::DRAWING;
use super::xml::{Element, element};

const COLOURS: [(&str, &str); 12] = [
    ("a:dk1", "000000"),
    ("a:lt1", "FFFFFF"),
    ("a:dk2", "404040"),
    ("a:lt2", "E1E1E1"),
    ("a:accent1", "202020"),
    ("a:accent2", "404040"),
    ("a:accent3", "606060"),
    ("a:accent4", "808080"),
    ("a:accent5", "A0A0A0"),
    ("a:accent6", "C0C0C0"),
    ("a:hlink", "0000C0"),
    ("a:folHlink", "600060"),
];

pub fn plain(font: &str) -> Element {
    let named = |name| element(name).set("name", "protokol");
    let colours = COLOURS.map(|(name, colour)| element(name).with(element("a:srgbClr").set("val", colour)));
    let faces = [("a:latin", font), ("a:ea", ""), ("a:cs", "")].map(|(name, face)| element(name).set("typeface", face));
    let fonts = ["a:majorFont", "a:minorFont"].map(|name| element(name).with_all(faces.clone()));

    // The schema wants three of each.
    let fill = element("a:solidFill").with(element("a:schemeClr").set("val", "phClr"));
    let formats = [
        ("a:fillStyleLst", fill.clone()),
        ("a:lnStyleLst", element("a:ln").with(fill.clone())),
        ("a:effectStyleLst", element("a:effectStyle").with(element("a:effectLst"))),
        ("a:bgFillStyleLst", fill),
    ];
    let formats = formats.map(|(name, style)| element(name).with_all(vec![style; 3]));
    let schemes = [
        named("a:clrScheme").with_all(colours),
        named("a:fontScheme").with_all(fonts),
        named("a:fmtScheme").with_all(formats),
    ];
    named("a:theme").set("xmlns:a", DRAWING).with(element("a:themeElements").with_all(schemes))
}
