//! The styles of a Word document. Nothing else says how a text looks, so a user restyles it in Word's own pane.

use super::xml::{Element, element, property};

/// Those of the first line are Word's own. The rest are named `Protokol …`, and never clash with a form's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Style {
    Title, Subtitle, Heading1, Heading2, Header, Footer,
    Text, Lead, Subheading, Formula, Number, Legend, Example, Worked, WorkedOn, Caption, Figure, FigureCaption,
    Cell, CentredCell, HeadingCell, Particular, Letterhead, Warning, SheetNumber,
    Closing, Reservation, Signature, Hint, Ending, Small, Gap,
    Strong, Emphasis, Failure, Hash,
    Ruled, Unruled,
}

/// The lists of `numbering.xml`.
const HEADINGS: u32 = 1;
const WARNINGS: u32 = 2;

/// How a paragraph is set.
struct Look {
    /// Of the size of the text.
    scale: f64,
    /// Above and below, in points.
    spacing: [u32; 2],
    align: &'static str,
    keeps_with_next: bool,
}

impl Style {
    #[rustfmt::skip]
    pub const ALL: [Style; 38] = {
        use Style::*;
        [
            Title, Subtitle, Heading1, Heading2, Header, Footer,
            Text, Lead, Subheading, Formula, Number, Legend, Example, Worked, WorkedOn, Caption, Figure, FigureCaption,
            Cell, CentredCell, HeadingCell, Particular, Letterhead, Warning, SheetNumber,
            Closing, Reservation, Signature, Hint, Ending, Small, Gap,
            Strong, Emphasis, Failure, Hash, Ruled, Unruled,
        ]
    };

    pub fn is_ours(self) -> bool {
        self as usize >= Style::Text as usize
    }

    pub fn id(self) -> String {
        format!("{}{self:?}", if self.is_ours() { "Protokol" } else { "" })
    }

    pub fn name(self) -> String {
        match self {
            Style::Heading1 => "heading 1".to_owned(),
            Style::Heading2 => "heading 2".to_owned(),
            Style::Header | Style::Footer => self.id().to_lowercase(),
            _ if self.is_ours() => format!("Protokol {self:?}"),
            _ => self.id(),
        }
    }

    /// None for a style of characters or of a table.
    fn look(self) -> Option<Look> {
        let (scale, spacing, align, keeps_with_next) = match self {
            Style::Title => (1.35, [14, 3], "center", true),
            Style::Subtitle => (1.0, [0, 10], "center", false),
            Style::Heading1 => (1.1, [12, 5], "left", true),
            Style::Heading2 | Style::Subheading => (1.0, [10, 4], "left", true),
            Style::Header | Style::Footer => (0.85, [0, 0], "left", false),
            Style::Text | Style::Warning => (1.0, [3, 3], "left", false),
            Style::Lead | Style::Caption => (1.0, [7, 3], "left", true),
            Style::Formula => (1.0, [2, 2], "center", true),
            Style::Number => (1.0, [0, 0], "right", true),
            Style::Legend | Style::Worked => (0.92, [2, 2], "left", false),
            Style::Example | Style::WorkedOn => (0.92, [2, 2], "left", true),
            Style::Figure => (1.0, [8, 2], "center", true),
            Style::FigureCaption => (1.0, [0, 8], "center", false),
            Style::Cell => (0.9, [1, 1], "left", false),
            Style::CentredCell => (0.9, [1, 1], "center", false),
            Style::HeadingCell => (0.9, [1, 1], "center", true),
            Style::Particular => (1.0, [1, 1], "left", false),
            Style::Letterhead => (0.9, [0, 1], "center", false),
            Style::Closing => (1.0, [3, 3], "left", true),
            Style::Signature => (1.0, [12, 0], "left", true),
            Style::Hint => (0.7, [0, 0], "center", true),
            Style::Ending => (1.0, [10, 0], "center", true),
            Style::Small => (0.8, [5, 0], "left", false),
            Style::Gap => (0.2, [0, 0], "left", false),
            Style::SheetNumber => (0.85, [0, 0], "right", false),
            Style::Reservation => (0.8, [3, 0], "left", true),
            Style::Strong | Style::Emphasis | Style::Failure | Style::Hash | Style::Ruled | Style::Unruled => {
                return None;
            }
        };
        Some(Look { scale, spacing, align, keeps_with_next })
    }

    /// The order of the properties is the schema's.
    fn paragraph_properties(self, look: &Look) -> Element {
        let list = match self {
            Style::Heading1 => Some((HEADINGS, 0)),
            Style::Heading2 => Some((HEADINGS, 1)),
            Style::Warning => Some((WARNINGS, 0)),
            _ => None,
        };
        let numbered = list
            .map(|(list, level)| element("w:numPr").with(property("w:ilvl", level)).with(property("w:numId", list)));
        let [before, after] = look.spacing.map(|points| 20 * points);
        let spacing = element("w:spacing").set("w:before", before).set("w:after", after);
        // A form's own first-line indent must not reach into our tables.
        let left = if matches!(self, Style::Worked | Style::WorkedOn) { 400 } else { 0 };
        let indent = list.is_none().then(|| element("w:ind").set("w:left", left).set("w:firstLine", 0));
        element("w:pPr")
            .with_all(look.keeps_with_next.then(|| element("w:keepNext")))
            .with_all(numbered)
            .with(spacing.set("w:line", 240).set("w:lineRule", "auto"))
            .with_all(indent)
            .with(property("w:jc", look.align))
            .with_all(list.filter(|(list, _)| *list == HEADINGS).map(|(_, level)| property("w:outlineLvl", level)))
    }

    /// `size` is that of the document's text, in points.
    fn text_properties(self, size: f64) -> Element {
        use Style::*;
        let scale = if self == Hash { Some(0.7) } else { self.look().map(|look| look.scale) };
        element("w:rPr")
            .with_all((self == Hash).then(|| fonts("Courier New")))
            .with_all(matches!(self, Title | Heading1 | Heading2 | Strong | Failure).then(|| element("w:b")))
            .with_all(matches!(self, Subheading | Emphasis | Ending).then(|| element("w:i")))
            .with_all(scale.map(|scale| property("w:sz", (2.0 * size * scale).round())))
            // A failure must show in black and white, so it is framed and not merely coloured.
            .with_all((self == Failure).then(|| line("w:bdr", 8)))
    }

    fn table_properties(self) -> Element {
        let sides = ["w:top", "w:left", "w:bottom", "w:right", "w:insideH", "w:insideV"];
        let borders = (self == Style::Ruled).then(|| element("w:tblBorders").with_all(sides.map(|side| line(side, 4))));
        let left = if self == Style::Ruled { CELL_PADDING } else { 0 };
        let padding = [("w:left", left), ("w:right", CELL_PADDING)].map(|(side, size)| width(side, size));
        element("w:tblPr").with_all(borders).with(element("w:tblCellMar").with_all(padding))
    }

    /// `base` is the id of the document's usual paragraph style.
    pub fn definition(self, size: f64, base: Option<&str>) -> Element {
        let (look, is_table) = (self.look(), matches!(self, Style::Ruled | Style::Unruled));
        let kind = match look {
            Some(_) => "paragraph",
            None if is_table => "table",
            None => "character",
        };
        let style = element("w:style").set("w:type", kind).set("w:styleId", self.id());
        let style = if self.is_ours() { style.set("w:customStyle", 1) } else { style };
        style
            .with(property("w:name", self.name()))
            .with_all(base.filter(|_| look.is_some()).map(|base| property("w:basedOn", base)))
            .with(element("w:qFormat"))
            .with_all(look.map(|look| self.paragraph_properties(&look)))
            .with(if is_table { self.table_properties() } else { self.text_properties(size) })
    }
}

/// In twips, of which a point has twenty.
pub const CELL_PADDING: u32 = 70;

pub fn twips(millimetres: f64) -> u32 {
    (millimetres / 25.4 * 1440.0).round() as u32
}

pub fn width(name: &'static str, twips: u32) -> Element {
    element(name).set("w:w", twips).set("w:type", "dxa")
}

/// A border, so many eighths of a point thick.
pub fn line(name: &'static str, eighths: u32) -> Element {
    property(name, "single").set("w:sz", eighths).set("w:space", 0).set("w:color", "auto")
}

fn fonts(family: &str) -> Element {
    ["w:ascii", "w:hAnsi", "w:cs", "w:eastAsia"]
        .into_iter()
        .fold(element("w:rFonts"), |all, kind| all.set(kind, family))
}

/// `styles.xml` of our own documents.
pub fn sheet(font: &str, size: f64, language: &str) -> Element {
    let text =
        element("w:rPr").with_all([fonts(font), property("w:sz", (2.0 * size).round()), property("w:lang", language)]);
    let normal = element("w:style").set("w:type", "paragraph").set("w:default", 1).set("w:styleId", "Normal");
    element("w:styles")
        .with(element("w:docDefaults").with(element("w:rPrDefault").with(text)))
        .with(normal.with(property("w:name", "Normal")).with(element("w:qFormat")))
        .with_all(Style::ALL.map(|style| style.definition(size, Some("Normal"))))
}

/// `numbering.xml`: the sections, and the list of warnings. A brief protocol does not number its sections.
pub fn numbering(numbers_sections: bool) -> Element {
    let level = |depth: u32, style: Style, label: &str| {
        element("w:lvl").set("w:ilvl", depth).with_all([
            property("w:start", 1),
            property("w:numFmt", if label.is_empty() { "none" } else { "decimal" }),
            property("w:pStyle", style.id()),
            property("w:suff", if label.is_empty() { "nothing" } else { "space" }),
            property("w:lvlText", label),
        ])
    };
    let [first, second] = if numbers_sections { ["%1", "%1.%2"] } else { ["", ""] };
    let list =
        |id: u32| element("w:abstractNum").set("w:abstractNumId", id).with(property("w:multiLevelType", "multilevel"));
    element("w:numbering")
        .with(list(HEADINGS).with(level(0, Style::Heading1, first)).with(level(1, Style::Heading2, second)))
        .with(list(WARNINGS).with(level(0, Style::Warning, "%1)")))
        .with_all(
            [HEADINGS, WARNINGS].map(|id| element("w:num").set("w:numId", id).with(property("w:abstractNumId", id))),
        )
}
