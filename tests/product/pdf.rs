//! Reads a PDF back without the tool's help.

use lopdf::{Dictionary, Document, Object};
use std::collections::BTreeMap;

/// A font's glyph codes as text, from its ToUnicode table.
fn glyphs(document: &Document, font: &Dictionary) -> BTreeMap<u16, String> {
    let table = font.get_deref(b"ToUnicode", document).unwrap().as_stream().unwrap().get_plain_content().unwrap();
    let units = |hex: &str| -> Vec<u16> {
        (0..hex.len()).step_by(4).map(|at| u16::from_str_radix(&hex[at..at + 4], 16).unwrap()).collect()
    };
    let table = String::from_utf8_lossy(&table);
    let pairs = table.lines().filter_map(|line| line.strip_prefix('<')?.strip_suffix('>')?.split_once("> <"));
    pairs.map(|(code, text)| (units(code)[0], String::from_utf16_lossy(&units(text)))).collect()
}

/// Text without its spaces, which a PDF need not keep.
pub fn packed(text: &str) -> String {
    text.chars().filter(|letter| !letter.is_whitespace() && *letter != '\u{200b}').collect()
}

/// The text of each page in drawing order, packed.
pub fn pages(pdf: &[u8]) -> Vec<String> {
    let document = Document::load_mem(pdf).unwrap();
    let each = document.page_iter().map(|page| {
        let fonts = document.get_page_fonts(page).unwrap();
        let fonts: BTreeMap<_, _> = fonts.into_iter().map(|(name, font)| (name, glyphs(&document, font))).collect();
        let (mut text, mut font) = (String::new(), &BTreeMap::new());
        for operation in document.get_and_decode_page_content(page).unwrap().operations {
            let shown = match (operation.operator.as_str(), operation.operands.as_slice()) {
                ("Tf", [name, _]) => {
                    font = &fonts[name.as_name().unwrap()];
                    continue;
                }
                ("TJ", [Object::Array(parts)]) => parts.as_slice(),
                ("Tj", parts) => parts,
                _ => continue,
            };
            let codes = shown.iter().filter_map(|part| part.as_str().ok()).flat_map(|bytes| bytes.chunks(2));
            text.extend(codes.filter_map(|code| font.get(&u16::from_be_bytes([code[0], code[1]])).map(String::as_str)));
        }
        packed(&text)
    });
    each.collect()
}

#[track_caller]
pub fn assert_shows(pages: &[String], text: &str) {
    assert!(pages.concat().contains(&packed(text)), "the PDF does not show “{text}”");
}

/// The PDF as another program would save it, after `change` has had its way with each stream.
pub fn resaved(pdf: &[u8], change: impl Fn(Vec<u8>) -> Vec<u8>) -> Vec<u8> {
    let (mut document, mut bytes) = (Document::load_mem(pdf).unwrap(), Vec::new());
    for stream in document.objects.values_mut().filter_map(|object| object.as_stream_mut().ok()) {
        stream.set_plain_content(change(stream.get_plain_content().unwrap()));
    }
    document.renumber_objects_with(100);
    document.save_to(&mut bytes).unwrap();
    bytes
}
