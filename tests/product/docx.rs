//! Makes and reads Word documents and workbooks without the tool's help.

use crate::pdf::packed;
use std::collections::BTreeMap;
use std::io::{Cursor, Read, Write};

pub type Parts = BTreeMap<String, Vec<u8>>;

const WORD: &str = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";
const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

pub fn unzipped(bytes: &[u8]) -> Parts {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let each = (0..archive.len()).map(|index| {
        let (mut entry, mut bytes) = (archive.by_index(index).unwrap(), Vec::new());
        entry.read_to_end(&mut bytes).unwrap();
        (entry.name().unwrap().into_owned(), bytes)
    });
    each.collect()
}

pub fn zipped(parts: &Parts) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in parts {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub fn part(bytes: &[u8], name: &str) -> String {
    String::from_utf8(unzipped(bytes).remove(name).unwrap_or_else(|| panic!("no {name}"))).unwrap()
}

/// The text of each paragraph of a part, with that of its equations.
pub fn paragraphs(bytes: &[u8], name: &str) -> Vec<String> {
    let xml = part(bytes, name);
    let document = roxmltree::Document::parse(&xml).unwrap();
    let text = |paragraph: roxmltree::Node| {
        paragraph.descendants().filter(|own| own.tag_name().name() == "t").filter_map(|own| own.text()).collect()
    };
    document.descendants().filter(|own| own.has_tag_name((WORD, "p"))).map(text).collect()
}

pub fn body(bytes: &[u8]) -> Vec<String> {
    paragraphs(bytes, "word/document.xml")
}

#[track_caller]
pub fn assert_has(paragraphs: &[String], text: &str) {
    assert!(packed(&paragraphs.concat()).contains(&packed(text)), "no “{text}” in {paragraphs:?}");
}

/// A paragraph, cut into runs at each `¦`, as Word may cut it.
pub fn p(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;");
    let runs: String =
        text.split('¦').map(|run| format!("<w:r><w:t xml:space=\"preserve\">{run}</w:t></w:r>")).collect();
    format!("<w:p>{runs}</w:p>")
}

pub fn table(rows: &[&[&str]]) -> String {
    let row = |cells: &&[&str]| {
        format!("<w:tr>{}</w:tr>", cells.iter().map(|own| format!("<w:tc>{}</w:tc>", p(own))).collect::<String>())
    };
    format!("<w:tbl>{}</w:tbl>", rows.iter().map(row).collect::<String>())
}

/// The parts of a document with this body and this header, and a link to a file outside it.
pub fn form_parts(body: &str, header: &str) -> Parts {
    let relations = |all: &[(&str, &str, &str)]| {
        let each = all.iter().map(|(kind, target, more)| {
            format!("<Relationship Id=\"{kind}\" Type=\"{RELATIONS}/{kind}\" Target=\"{target}\" {more}/>")
        });
        format!(
            "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">{}</Relationships>",
            each.collect::<String>()
        )
    };
    let main = "application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml";
    let parts = [
        (
            "[Content_Types].xml",
            format!("<Types><Override PartName=\"/word/document.xml\" ContentType=\"{main}\"/></Types>"),
        ),
        ("_rels/.rels", relations(&[("officeDocument", "word/document.xml", "")])),
        (
            "word/_rels/document.xml.rels",
            relations(&[("header", "header1.xml", ""), ("footer", "../outside.xml", "TargetMode=\"External\"")]),
        ),
        ("word/document.xml", format!("<w:document xmlns:w=\"{WORD}\"><w:body>{body}</w:body></w:document>")),
        ("word/header1.xml", format!("<w:hdr xmlns:w='{WORD}'>{header}</w:hdr>")),
    ];
    parts.into_iter().map(|(name, text)| (name.to_owned(), text.into_bytes())).collect()
}
