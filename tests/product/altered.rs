//! Protocols that someone has altered or signed, and what `verify` says of each.

use crate::support::{Project, Run};
use lopdf::content::Content;
use lopdf::{Dictionary, Document, Object, ObjectId, Stream, dictionary};

/// A true protocol, open for changes.
struct Pdf(Document);

type Alteration = fn(&mut Pdf);

fn text(text: &str) -> Object {
    Object::string_literal(text)
}

impl Pdf {
    fn root(&mut self) -> &mut Dictionary {
        self.0.catalog_mut().unwrap()
    }

    fn at(&mut self, id: ObjectId) -> &mut Dictionary {
        self.0.get_dictionary_mut(id).unwrap()
    }

    fn page_id(&self) -> ObjectId {
        self.0.page_iter().next().unwrap()
    }

    fn page(&mut self) -> &mut Dictionary {
        self.at(self.page_id())
    }

    /// The dictionary that a path of keys leads to from the trailer.
    fn inside(&mut self, path: &str) -> &mut Dictionary {
        let (mut id, mut direct) = (None, Vec::new());
        let mut entries = &self.0.trailer;
        for key in path.split('/') {
            let value = entries.get(key.as_bytes()).unwrap();
            let value = value.as_array().map_or(value, |items| items.last().unwrap());
            match value.as_reference() {
                Ok(found) => (id, direct) = (Some(found), Vec::new()),
                Err(_) => direct.push(key),
            }
            entries = self.0.dereference(value).unwrap().1.as_dict().unwrap();
        }
        let each = direct.into_iter().map(str::as_bytes);
        each.fold(self.at(id.unwrap()), |entries, key| entries.get_mut(key).unwrap().as_dict_mut().unwrap())
    }

    fn push(&mut self, path: &str, key: &str, items: impl IntoIterator<Item = Object>) {
        self.inside(path).get_mut(key.as_bytes()).unwrap().as_array_mut().unwrap().extend(items);
    }

    fn stream(&mut self, bytes: &str) -> ObjectId {
        self.0.add_object(Stream::new(Dictionary::new(), bytes.into()))
    }

    fn file(&mut self, name: &str) -> Object {
        let streams = dictionary! {"F" => self.stream("reference;reading\n1;1\n")};
        self.0.add_object(dictionary! {"F" => text(name), "UF" => text(name), "EF" => streams}).into()
    }

    /// Adds a signature's field to the first page, as a program for signing does.
    fn sign(&mut self, rectangle: [i64; 4]) -> &mut Dictionary {
        let value = self.0.add_object(dictionary! {"Type" => "Sig", "Contents" => text("made up")});
        let field = self.0.add_object(dictionary! {
            "Type" => "Annot", "Subtype" => "Widget", "FT" => "Sig", "T" => text("S"), "F" => 132, "V" => value,
            "P" => self.page_id(), "Rect" => rectangle.map(Object::from).to_vec(),
        });
        self.page().set("Annots", vec![field.into()]);
        self.root().set("AcroForm", dictionary! {"Fields" => vec![field.into()], "SigFlags" => 3});
        self.at(field)
    }
}

fn built() -> Project {
    let keys = "method: error, data: d.csv, limits: {error: {absolute: 0.3}}";
    let project = Project::of("", keys).with("d.csv", "reference;reading\n10;10.17\n20;20.4\n");
    project.run("build .").ends(0);
    project
}

fn verify(project: &Project, alter: impl FnOnce(&mut Pdf)) -> Run {
    let mut pdf = Pdf(Document::load_mem(&project.read("programme.pdf")).unwrap());
    alter(&mut pdf);
    pdf.0.save(project.path("altered.pdf")).unwrap();
    project.run("verify altered.pdf")
}

fn page_of_another_type(pdf: &mut Pdf) {
    let mut page = pdf.page().clone();
    page.set("Type", "Pagx");
    let page = pdf.0.add_object(page);
    pdf.push("Root/Pages", "Kids", [page.into()]);
}

fn names_for_strings(pdf: &mut Pdf) {
    let mut content = Content::decode(&pdf.0.get_page_content(pdf.page_id())).unwrap();
    let shown = content.operations.iter_mut().filter(|operation| operation.operator == "TJ");
    for part in shown.flat_map(|operation| operation.operands[0].as_array_mut().unwrap()) {
        if let Object::String(bytes, _) = part {
            *part = Object::Name(bytes.clone());
        }
    }
    let stream = pdf.0.add_object(Stream::new(Dictionary::new(), content.encode().unwrap()));
    pdf.page().set("Contents", stream);
}

/// lopdf gives such a stream as it stands, and a viewer decodes it to nothing.
fn filter_by_reference(pdf: &mut Pdf) {
    let filter = pdf.0.add_object(Object::from("ASCIIHexDecode"));
    let stream = Stream::new(dictionary! {"Filter" => filter}, pdf.0.get_page_content(pdf.page_id()));
    let stream = pdf.0.add_object(stream);
    pdf.page().set("Contents", stream);
}

/// Gives the first page the same drawing in other streams.
fn respell(pdf: &mut Pdf, streams: fn(&str) -> Vec<String>) {
    let drawing = String::from_utf8(pdf.0.get_page_content(pdf.page_id())).unwrap();
    let streams: Vec<Object> = streams(&drawing).iter().map(|part| pdf.stream(part).into()).collect();
    pdf.page().set("Contents", streams);
}

fn second_stream(pdf: &mut Pdf) {
    let other = pdf.stream("reference;reading\n1;1\n");
    pdf.inside("Root/Names/EmbeddedFiles/Names/EF").set("UF", other);
}

fn unlisted_attachment(pdf: &mut Pdf) {
    let file = pdf.file("sources/z.csv");
    pdf.push("Root/Names/EmbeddedFiles", "Names", [text("sources/z.csv"), file]);
}

fn associated_file(pdf: &mut Pdf) {
    let file = pdf.file("sources/d.csv");
    pdf.push("Root", "AF", [file]);
}

fn default_colour(pdf: &mut Pdf) {
    let spaces = pdf.inside("Root/Pages/Kids/Resources/ColorSpace");
    let ours = spaces.iter().next().unwrap().1.clone();
    spaces.set("DefaultGray", ours);
}

fn script() -> Dictionary {
    dictionary! {"S" => "JavaScript", "JS" => text("app.alert('conforms')")}
}

#[test]
fn whatever_a_protocol_does_not_have_is_a_mismatch() {
    let alterations: [(&str, Alteration); 21] = [
        ("pages differ", |pdf| respell(pdf, |drawing| vec!["%".into(), drawing.into()])),
        ("pages differ", |pdf| respell(pdf, |drawing| vec![drawing.replace("0 -1", "0-1")])),
        ("Page/Type", page_of_another_type),
        ("Root/Pages", |pdf| pdf.inside("Root/Pages").set("Count", 1)),
        ("pages differ", names_for_strings),
        ("pages differ", filter_by_reference),
        ("pages differ", default_colour),
        ("pages differ", |pdf| pdf.page().set("UserUnit", 0.01)),
        ("EmbeddedFiles/sources/programme.yaml", second_stream),
        ("EmbeddedFiles/sources/programme.yaml", |pdf| {
            pdf.inside("Root/Names/EmbeddedFiles/Names").set("F", text("a"))
        }),
        ("sources/z.csv", unlisted_attachment),
        ("Root/AF", associated_file),
        ("Root/OpenAction", |pdf| pdf.root().set("OpenAction", script())),
        ("Root/OpenAction", |pdf| pdf.root().set("OpenAction", (9999, 1))),
        ("Root/Names/JavaScript", |pdf| pdf.inside("Root/Names").set("JavaScript", script())),
        ("Root/Outlines/A", |pdf| pdf.inside("Root/Outlines/Last").set("A", script())),
        ("Root/Outlines", |pdf| pdf.inside("Root/Outlines/Last").set("Title", text("Conforms"))),
        ("Info/Title", |pdf| pdf.inside("Info").set("Title", text("Conforms"))),
        ("Page/AA", |pdf| pdf.page().set("AA", dictionary! {"O" => script()})),
        ("Page/Annots", |pdf| pdf.page().set("Annots", vec![dictionary! {"Subtype" => "FreeText"}.into()])),
        ("Page/Resources", |pdf| pdf.inside("Root/Pages/Kids/Resources/Font").set("spare", script())),
    ];
    let project = built();
    for (named, alter) in alterations {
        verify(&project, alter).ends(1).says(named);
    }
}

#[test]
fn what_saving_adds_or_drops_is_no_mismatch() {
    let saved = |pdf: &mut Pdf| {
        pdf.inside("Info").set("Producer", text("Another program"));
        pdf.root().set("PageMode", "UseNone");
        pdf.root().remove(b"Outlines");
        respell(pdf, |drawing| vec![String::new(), drawing.replace("0 -1", "0.0  -1")]);
        let sheet = pdf.page().get(b"MediaBox").unwrap().clone();
        pdf.page().set("CropBox", sheet);
        pdf.page().set("Rotate", 0);
        pdf.page().set("Annots", Vec::<Object>::new());
    };
    verify(&built(), saved).ends(0);
}

#[test]
fn a_signature_verifies_if_it_covers_nothing() {
    let (project, margin, middle) = (built(), [5, 300, 60, 400], [200, 500, 400, 760]);
    verify(&project, |pdf| _ = pdf.sign([0; 4])).ends(0).says("signature is present. It was NOT checked");
    verify(&project, |pdf| _ = pdf.sign(margin)).ends(0).says("a stamp on page 1");
    verify(&project, |pdf| _ = pdf.sign(middle)).ends(1).says("covers a part of page 1");
    verify(&project, |pdf| _ = pdf.sign([400, 760, 200, 500])).ends(1).says("covers");

    // Only a signature's field is allowed, with no action and no way out of its rectangle.
    verify(&project, |pdf| pdf.sign(margin).set("FT", "Tx")).ends(1).says("AcroForm");
    verify(&project, |pdf| pdf.sign(margin).set("A", script())).ends(1).says("AcroForm");
    verify(&project, |pdf| pdf.sign(margin).set("F", 8)).ends(1).says("AcroForm");
}

#[test]
fn an_update_that_programs_read_in_different_ways_is_a_mismatch() {
    let project = built();
    let (bytes, document) = (project.read("programme.pdf"), Document::load(project.path("programme.pdf")).unwrap());
    let (page, root) =
        (document.page_iter().next().unwrap().0, document.trailer.get(b"Root").unwrap().as_reference().unwrap().0);
    let lopdf::xref::XrefEntry::Normal { offset, .. } = document.reference_table.entries[&page] else { panic!() };
    let other = format!("\n{page} 0 obj\n<< /Type /Page >>\nendobj\n");
    let updated = |entries: &[(u32, usize)], ending: &str| {
        let table: String =
            entries.iter().map(|(number, offset)| format!("{number} 1\n{offset:010} 00000 n \n")).collect();
        let trailer = format!("trailer\n<< /Size 9999 /Root {root} 0 R /Prev {} >>", document.xref_start);
        let update = format!("{other}xref\n{table}{trailer}\nstartxref\n{}\n{ending}", bytes.len() + other.len());
        project.write("updated.pdf", [&bytes, update.as_bytes()].concat());
        project.run("verify updated.pdf")
    };
    let (ours, theirs) = (offset as usize, bytes.len() + 1);
    updated(&[(page, ours)], "%%EOF").ends(0);
    updated(&[(page, theirs), (page, ours)], "%%EOF").ends(1);
    updated(&[(page, theirs), (9000, ours)], "%%EOF").ends(1);
    updated(&[(page, theirs)], "").ends(1);
}
