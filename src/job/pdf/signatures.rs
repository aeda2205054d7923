//! What an electronic signature adds to a document. We find it, and leave its check to a program that has the keys.

use super::objects::Walk;
use crate::render::Area;
use lopdf::{Dictionary, Object};

const FORM: [&str; 6] = ["Fields", "SigFlags", "DA", "DR", "Q", "NeedAppearances"];
/// The keys of a signature's field and of its widget (ISO 32000-1, 12.7.4.5 and 12.5.6.19), less those of actions.
const FIELD: [&str; 24] = [
    "Type",
    "Subtype",
    "FT",
    "T",
    "TU",
    "Ff",
    "V",
    "Lock",
    "SV",
    "Parent",
    "Kids",
    "Rect",
    "F",
    "P",
    "AP",
    "MK",
    "DA",
    "DR",
    "Border",
    "BS",
    "H",
    "M",
    "NM",
    "StructParent",
];
/// With the flags NoZoom and NoRotate a widget may leave its rectangle.
const FLOATING: i64 = 8 | 16;

/// The field of a signature.
pub struct Signature {
    /// An empty field waits for one more signer.
    pub is_signed: bool,
    /// The pages, from 0, on which it takes room.
    pub stamps: Vec<(usize, Area)>,
}

/// `annotations` are those of each page.
pub fn read<'a>(walk: &mut Walk<'a>, root: &'a Dictionary, annotations: &[&'a [Object]]) -> Vec<Signature> {
    if let Some(permissions) = walk.dictionary(root, "Perms") {
        walk.only(permissions, "Root/Perms", &["DocMDP"]);
    }
    if let Some(store) = walk.dictionary(root, "DSS") {
        walk.only(store, "Root/DSS", &["Type", "Certs", "CRLs", "OCSPs", "VRI"]);
    }
    let form = walk.dictionary(root, "AcroForm");
    form.into_iter().for_each(|form| walk.only(form, "Root/AcroForm", &FORM));

    let mut widgets = Vec::new();
    for (page, annotation) in
        annotations.iter().enumerate().flat_map(|(page, all)| all.iter().map(move |one| (page, one)))
    {
        let entries = walk.entries(annotation, "Page/Annots");
        widgets.extend(entries.filter(|entries| walk.is(entries, "Subtype", "Widget")).map(|widget| (page, widget)));
    }
    let fields = form.map_or(&[][..], |form| walk.items(form, "Fields"));
    let signatures: Vec<_> = fields.iter().map(|field| signature(walk, field, &mut widgets)).collect();
    if signatures.iter().any(Option::is_none) {
        walk.refuse("Root/AcroForm/Fields");
    }
    if !widgets.is_empty() {
        walk.refuse("Page/Annots");
    }
    signatures.into_iter().flatten().collect()
}

/// Takes the field's own widgets out of `widgets`. None if it is not the field of a signature.
fn signature<'a>(
    walk: &mut Walk<'a>,
    field: &'a Object,
    widgets: &mut Vec<(usize, &'a Dictionary)>,
) -> Option<Signature> {
    let field = walk.entries(field, "Root/AcroForm/Fields").filter(|field| walk.is(field, "FT", "Sig"))?;
    let kids = walk.items(field, "Kids").iter().map(|kid| walk.entries(kid, "Root/AcroForm/Fields"));
    let kids: Vec<&Dictionary> = kids.collect::<Option<_>>()?;
    if kids.iter().any(|kid| kid.has(b"Kids") || kid.has(b"FT") && !walk.is(kid, "FT", "Sig")) {
        return None;
    }

    let mut stamps = Vec::new();
    for own in kids.into_iter().chain([field]) {
        walk.only(own, "Root/AcroForm/Fields", &FIELD);
        for (page, widget) in widgets.extract_if(.., |(_, widget)| std::ptr::eq(*widget, own)) {
            let area = rectangle(walk, widget)?;
            if area.is_empty() {
                continue;
            }
            let flags = walk.get(widget, "F").map_or(Some(0), |flags| flags.as_i64().ok());
            flags.filter(|flags| flags & FLOATING == 0)?;
            stamps.push((page, area));
        }
    }
    let is_signed = walk.dictionary(field, "V").is_some_and(|value| value.has(b"Contents"));
    Some(Signature { is_signed, stamps })
}

fn rectangle<'a>(walk: &mut Walk<'a>, widget: &'a Dictionary) -> Option<Area> {
    let numbers = walk.items(widget, "Rect").iter().map(|number| walk.resolved(number, "Rect")?.as_float().ok());
    let [left, bottom, right, top] = numbers.collect::<Option<Vec<f32>>>()?.try_into().ok()?;
    Some(Area::around([(left.into(), bottom.into()), (right.into(), top.into())]))
}
