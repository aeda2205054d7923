//! The Word form that `template eject` writes: a whole protocol made of tags, to be cut down to a laboratory's own.

use super::document::{Surround, pack};
use super::grid::{Cell, Grid};
use super::sheet;
use super::steps::Writer;
use super::styles::Style;
use super::text::{run, styled};
use crate::diagnostic::{Language, Result};
use crate::render::Template;
use crate::source::{Files, Store};

/// The key of each label, and its tag.
const PARTICULARS: [(&str, &str); 15] = [
    ("item-test", "{{ record.instrument.name }}"),
    ("label-type", "{{ record.instrument.type }}"),
    ("label-samples", "{{ record.instrument.samples | join(\", \") }}"),
    ("label-manufacturer", "{{ record.instrument.manufacturer }}"),
    ("label-software", "{{ record.instrument.software }}"),
    ("label-condition", "{{ record.instrument.condition }}"),
    ("label-customer", "{{ record.protocol.customer }}"),
    ("label-basis", "{{ record.protocol.basis }}"),
    ("label-procedure", "{% if record.procedure %}{{ record.procedure.title }}{% endif %}"),
    ("label-received", "{{ record.protocol.received | date }}"),
    ("label-sampling", "{{ record.protocol.sampling }}"),
    ("label-period", "{{ record.protocol.period | map(\"date\") | join(\" – \") }}"),
    ("label-place", "{{ record.protocol.place }}"),
    ("label-deviations", "{{ record.protocol.deviations }}"),
    ("label-replaces", "{{ record.protocol.replaces }}"),
];

/// A row that is repeated, between the two rows of its tags.
fn repeat(grid: &mut Grid, each: &str, cells: &[&str], style: Style) {
    let across = |tag: &str| [Cell { extra_columns: cells.len() - 1, ..Cell::text(style, tag) }];
    grid.row(across(&format!("{{%tr for {each} %}}")));
    grid.row(cells.iter().map(|cell| Cell::text(style, cell)));
    grid.row(across("{%tr endfor %}"));
}

/// A section that is one table. Each column has the key of its heading, and its tags.
fn listed(out: &mut Writer, section: &'static str, each: &str, columns: &[(&'static str, &str)]) {
    out.add_text(Style::Heading1, &out.word(section));
    let shares: Vec<f64> = columns.iter().map(|(key, _)| if *key == "label-error" { 1.6 } else { 1.0 }).collect();
    let mut grid = Grid::new(Style::Ruled, &shares, out.width);
    grid.heading(columns.iter().map(|(key, _)| Cell::text(Style::HeadingCell, &out.word(key))));
    repeat(&mut grid, each, &columns.iter().map(|(_, tags)| *tags).collect::<Vec<_>>(), Style::Cell);
    out.add_table(grid.finish());
}

fn opening(out: &mut Writer, subtitle: &str) {
    out.add(Style::Letterhead, [styled(Style::Strong, "{{ record.laboratory.name }}")]);
    out.add_text(Style::Letterhead, "{{ record.laboratory.address }}");
    out.add_text(Style::Letterhead, "{{ record.laboratory.accreditation }}");
    out.add_text(Style::Text, "{%p if record.protocol.approval %}");
    out.add(Style::Lead, [styled(Style::Strong, &out.word("approve"))]);
    let tags = ["role", "name", "date | date"].map(|field| format!("{{{{ record.protocol.approval.{field} }}}}"));
    sheet::signature(out, tags.each_ref().map(String::as_str));
    out.add_text(Style::Text, "{%p endif %}");
    out.add_text(Style::Title, "{{ record.title }}");
    out.add_text(Style::Subtitle, subtitle);

    out.add_text(Style::Heading1, &out.word("section-particulars"));
    let mut grid = Grid::new(Style::Unruled, &[1.0, 2.3], out.width);
    grid.align = "top";
    for (key, tag) in PARTICULARS {
        grid.row([Cell::text(Style::Particular, &out.word(key)), Cell::text(Style::Particular, tag)]);
    }
    let parameter = ["{{ parameter.title }}", "{{ parameter.value }}"];
    repeat(&mut grid, "parameter in record.parameters if parameter.printed", &parameter, Style::Particular);
    out.add_table(grid.finish());
}

fn setting(out: &mut Writer) {
    let flag = |field: &str, key| format!("{{% if {field} %}} ({}){{% endif %}}", out.word(key));
    let until = "{{ standard.valid_until | date }}".to_owned() + &flag("standard.expired", "label-expired");
    let value = "{{ condition.value }} {{ condition.unit }}".to_owned() + &flag("condition.outside", "label-outside");
    let standards = [
        ("label-standard", "{{ standard.name }} {{ standard.serial }}"),
        ("label-range", "{{ standard.range }}"),
        (
            "label-error",
            "{% for line in standard.error %}{{ line | math }}{% if not loop.last %};\n{% endif %}{% endfor %}",
        ),
        ("label-certificate", "{{ standard.certificate }}"),
        ("label-valid-until", &until),
    ];
    listed(out, "section-standards", "standard in record.standards if standard.used", &standards);
    let conditions = [
        ("label-quantity", "{{ condition.name }}"),
        ("label-value", &value),
        ("label-allowed", "{{ condition.allowed }}"),
    ];
    listed(out, "section-conditions", "condition in record.conditions", &conditions);
    out.add_text(Style::Heading1, &out.word("section-decision"));
    out.add_text(Style::Text, "{{ record.decision.rules | join(\" \") }}");
}

fn results(out: &mut Writer) {
    const TITLE: &str = "{{ characteristic.title }} {{ characteristic.sample }}";
    let summary = [
        ("label-characteristic", TITLE),
        ("label-result", "{{ characteristic.summary | join(\"; \") }}"),
        ("label-verdict", "{{ characteristic.verdict | verdict }}"),
    ];
    listed(out, "section-summary", "characteristic in record.characteristics", &summary);
    out.add_text(Style::Heading1, &out.word("section-results"));
    out.add_text(Style::Text, "{%p for characteristic in record.characteristics %}");
    out.add_text(Style::Heading2, TITLE);
    out.add_text(Style::Text, "{{p characteristic | steps }}");
    out.add_text(Style::Text, "{%p endfor %}");
    let sources = [("label-file", "{{ file.name }}"), ("label-hash", "{{ file.sha256 }}")];
    listed(out, "section-sources", "file in record.sources", &sources);

    out.add_text(Style::Text, "{%p if record.warnings %}");
    out.add_text(Style::Heading1, &out.word("section-warnings"));
    out.add_text(Style::Text, "{%p for warning in record.warnings %}");
    out.add_text(Style::Warning, "{{ warning.message }}");
    out.add_text(Style::Text, "{%p endfor %}");
    out.add_text(Style::Text, "{%p endif %}");
}

fn closing(out: &mut Writer) {
    out.add_text(Style::Heading1, &out.word("section-conclusion"));
    out.add_text(Style::Closing, &format!("{}: {{{{ record.verdict | verdict }}}}", out.word("label-overall")));
    out.add(Style::Closing, [styled(Style::Strong, "{{ record.conclusion }}")]);
    out.add_text(Style::Closing, &out.word("only-these-items"));
    out.add_text(Style::Text, "{%p for signer in record.protocol.signatures %}");
    sheet::signature(out, ["{{ signer.role }}", "{{ signer.name }}", "{{ signer.date | date }}"]);
    out.add_text(Style::Text, "{%p else %}");
    sheet::signature(out, ["", "", ""]);
    out.add_text(Style::Text, "{%p endfor %}");
    out.add(Style::Small, [run(&(out.word("word-is-editable") + " ")), styled(Style::Hash, "{{ record_hash }}")]);
}

pub fn starter(language: Language) -> Result<Vec<u8>> {
    let (files, template) =
        (Files::new(Store::Memory(Default::default()), Default::default()), Template::built_in(language));
    let mut out = Writer::new(&files, &template);
    let number = out.text(crate::diagnostic::msg!("number", number = "{{ record.protocol.number }}"));
    let date = out.text(crate::diagnostic::msg!("dated", date = "{{ record.protocol.date | date }}"));
    opening(&mut out, &format!("{number} {date}"));
    setting(&mut out);
    results(&mut out);
    closing(&mut out);
    let (title, footer) = (out.word("protocol-short"), format!("{} {number} {date}", out.word("protocol-short")));
    let surround = Surround { title, header: None, footer: sheet::footer(&out, &footer), numbers_sections: true };
    pack(out, surround)
}
