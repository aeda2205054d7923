//! What a filled form needs to stay a document that Word opens: our styles, and no element left empty or doubled.

use super::open::{Form, OTHER_PARTS, StyleSheets};
use crate::render::word::package::{Package, RELATIONS, with_namespaces, word_type};
use crate::render::word::pictures::number_drawings;
use crate::render::word::styles::Style;
use crate::render::word::xml::{Element, element};
use std::collections::BTreeSet;

/// The form's own styles, and those of ours that were added to them.
pub struct Styles<'a> {
    form: &'a Form,
    sheet: &'a Element,
    added: Vec<Element>,
}

impl<'a> Styles<'a> {
    pub fn of(form: &'a Form) -> Styles<'a> {
        Styles { form, sheet: &form.styles.sheet, added: Vec::new() }
    }

    fn usual(&self) -> Option<&Element> {
        let is_default = |style: &&Element| matches!(style.attribute("w:default"), Some("1" | "true" | "on"));
        self.sheet.elements().filter(is_default).find(|style| style.attribute("w:type") == Some("paragraph"))
    }

    /// In points. Where a document says nothing, Word takes ten.
    pub fn text_size(&self) -> f64 {
        let own = self.usual().and_then(|style| style.find(&["w:rPr", "w:sz"]));
        let size = own.or_else(|| self.sheet.find(&["w:docDefaults", "w:rPrDefault", "w:rPr", "w:sz"]));
        let halves = size.and_then(|size| size.attribute("w:val")?.parse::<u16>().ok());
        halves.map_or(10.0, |halves| f64::from(halves) / 2.0).clamp(6.0, 20.0)
    }

    /// The id that the style has in this form. Word makes ids anew when it saves, so it is found by its name.
    fn id(&mut self, style: Style) -> String {
        let (id, name) = (style.id(), style.name());
        let is_named = |own: &&Element| own.find(&["w:name"]).and_then(|own| own.attribute("w:val")) == Some(&name);
        let has_id = |own: &&Element| own.attribute("w:styleId") == Some(&id);
        let all = || self.sheet.elements().chain(&self.added);
        let known = all().find(has_id).or_else(|| all().find(is_named));
        if let Some(known) = known.and_then(|known| known.attribute("w:styleId")) {
            return known.to_owned();
        }
        let definition =
            style.definition(self.text_size(), self.usual().and_then(|usual| usual.attribute("w:styleId")));
        self.added.push(definition);
        id
    }

    /// Makes sure of every style of ours that a part uses.
    pub fn adopt(&mut self, root: &mut Element) {
        let ours: Vec<(String, Style)> =
            Style::ALL.into_iter().filter(|own| own.is_ours()).map(|own| (own.id(), own)).collect();
        let mut ids = vec![None; ours.len()];
        root.change(&mut |each| {
            let used =
                each.attribute("w:val").filter(|_| matches!(&*each.name, "w:pStyle" | "w:rStyle" | "w:tblStyle"));
            if let Some(at) = used.and_then(|used| ours.iter().position(|(id, _)| id == used)) {
                each.assign("w:val", ids[at].get_or_insert_with(|| self.id(ours[at].1)));
            }
        });
    }

    pub fn store(self, package: &mut Package) {
        if self.added.is_empty() {
            return;
        }
        let StyleSheets { part, with_effects, .. } = &self.form.styles;
        for (name, sheet) in with_effects {
            package.parts.insert(name.clone(), sheet.to_part_with(&self.added));
        }
        let name = part.as_deref().unwrap_or("word/protokol-styles.xml");
        package.add(name, &word_type("styles"), self.sheet.to_part_with(&self.added));
        if part.is_none() {
            package.relate(&self.form.main, "protokolStyles", &format!("{RELATIONS}/styles"), name);
        }
    }
}

/// The highest number that a drawing of the document has.
pub struct Drawings(usize);

impl Drawings {
    /// So that no new number is that of a drawing in a part which stays as it was.
    pub fn above(form: &Form) -> Drawings {
        let names =
            OTHER_PARTS.iter().flat_map(|kind| form.package.related(&form.main, kind)).chain([form.main.clone()]);
        let untouched = names.filter(|name| form.parts.iter().all(|part| part.name != *name));
        let roots: Vec<Element> = untouched.filter_map(|name| form.package.xml(&name)).collect();
        let drawings = roots.iter().flat_map(Element::descendants).filter(|own| own.name == "wp:docPr");
        let numbers = drawings.filter_map(|own| own.attribute("id")?.parse::<i32>().ok());
        Drawings(numbers.filter(|number| *number < i32::MAX - 1_000_000).max().unwrap_or(0).max(0) as usize)
    }
}

/// A loop repeats marks that must be unique, and a condition may leave a cell or a table with nothing in it.
pub fn mended(mut root: Element, drawings: &mut Drawings) -> Element {
    let mut seen = BTreeSet::new();
    root.change(&mut |each| {
        let mut is_new = |kind: &str, id: Option<&str>| id.is_none_or(|id| seen.insert(format!("{kind} {id}")));
        if !is_new("paragraph", each.attribute("w14:paraId")) {
            each.attributes.retain(|(name, _)| !name.starts_with("w14:"));
        }
        let is_control = each.name == "w:sdtPr";
        each.retain(|inner| match &*inner.name {
            "w:bookmarkStart" | "w:bookmarkEnd" => is_new(&inner.name, inner.attribute("w:id")),
            "w:id" if is_control => is_new("control", inner.attribute("w:val")),
            "w:tbl" => inner.descendants().any(|own| own.name == "w:tr"),
            _ => true,
        });
        let holds_blocks =
            matches!(&*each.name, "w:tc" | "w:hdr" | "w:ftr" | "w:txbxContent" | "w:footnote" | "w:endnote");
        let last = each.elements().rfind(|own| matches!(&*own.name, "w:p" | "w:tbl" | "w:sdt"));
        if holds_blocks && last.is_none_or(|last| last.name == "w:tbl") {
            each.push(element("w:p"));
        }
    });
    drop_lone_bookmarks(&mut root);
    number_drawings(&mut root, &mut drawings.0);
    with_namespaces(root)
}

/// One end of a bookmark may have gone with a tag's paragraph.
fn drop_lone_bookmarks(root: &mut Element) {
    let ids = |name: &str| -> BTreeSet<String> {
        root.descendants()
            .filter(|own| own.name == name)
            .filter_map(|own| Some(own.attribute("w:id")?.to_owned()))
            .collect()
    };
    let whole = &ids("w:bookmarkStart") & &ids("w:bookmarkEnd");
    let is_kept = |own: &Element| {
        !own.name.starts_with("w:bookmark") || own.attribute("w:id").is_some_and(|id| whole.contains(id))
    };
    root.change(&mut |each| each.retain(is_kept));
}
