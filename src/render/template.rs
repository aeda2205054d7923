//! An organisation's template folder, laid over the built-in one.

use super::Settings;
use super::precedents::Precedents;
use crate::diagnostic::{Catalogue, Language, Result, Span, all, msg, suggestion};
use crate::programme::schema::{self, Validator};
use crate::programme::{Value, read_yaml};
use crate::source::{Files, Role, embedded};
use minijinja::Environment;
use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock, OnceLock};
use typst::foundations::Bytes;
use typst::text::Font;

/// The prefix under which a built-in file stays reachable when a folder replaces it.
pub const BUILT_IN: &str = "builtin/";
const SETTINGS: &str = "settings.yaml";
/// The least width and height between the margins, in millimetres.
const LEAST_TEXT: f64 = 80.0;
const TEXTS: [&str; 3] = [".jinja", ".typ", ".ftl"];
const FONTS: [&str; 4] = [".ttf", ".otf", ".ttc", ".otc"];

#[derive(Clone)]
pub struct OwnFile {
    /// Its name among the project's files.
    pub name: String,
    pub bytes: Arc<[u8]>,
    /// For a text: the text, and its number for spans.
    pub text: Option<(Arc<str>, u32)>,
}

#[derive(Clone)]
pub struct Template {
    pub own: BTreeMap<String, OwnFile>,
    pub settings: Settings,
    pub words: Catalogue,
    pub fonts: Vec<Font>,
    /// What its first document compiled, for the other documents of a journal.
    pub(super) compiled: Arc<OnceLock<Environment<'static>>>,
    pub(super) precedents: Arc<Precedents>,
}

static OF_SETTINGS: LazyLock<Validator> = LazyLock::new(|| Validator::new(schema::of::<Settings>()));

pub fn built_in(name: &str) -> Option<&'static str> {
    let name = name.strip_prefix(BUILT_IN).unwrap_or(name);
    embedded::TEMPLATES.iter().find(|(known, _)| *known == name).map(|(_, text)| *text)
}

pub fn span_at(text: &str, file: u32, offset: usize) -> Span {
    let before = text.get(..offset).unwrap_or(text);
    let column = before.rsplit('\n').next().unwrap_or_default().chars().count() as u32 + 1;
    Span { file, line: before.matches('\n').count() as u32 + 1, column }
}

impl Template {
    pub fn built_in(language: Language) -> Template {
        Template {
            own: BTreeMap::new(),
            settings: Settings::default(),
            words: Catalogue::new(language),
            fonts: Vec::new(),
            compiled: Arc::default(),
            precedents: Arc::default(),
        }
    }

    /// Reads the whole folder, so that all of it can be hashed and attached.
    pub fn load(files: &Files, folder: &str, named_at: Span, language: Language) -> Result<Template> {
        files.watch(folder);
        let mut template = Template::built_in(language);
        let path = |name: &str| if folder.is_empty() { name.to_owned() } else { format!("{folder}/{name}") };
        let ends = |name: &str, endings: &[&str]| endings.iter().any(|ending| name.to_lowercase().ends_with(ending));
        let names = files.store.list(folder).map_err(|why| why.at(named_at))?;
        for name in names.iter().filter(|name| !ends(name, &[".pdf"]) && !name.contains(".source/")) {
            let bytes = files.read(&path(name), Role::Template, named_at)?;
            let text = ends(name, &TEXTS).then(|| files.text(&path(name), &bytes, None)).transpose()?;
            if ends(name, &FONTS) {
                let before = template.fonts.len();
                template.fonts.extend(Font::iter(Bytes::new(bytes.clone())));
                if template.fonts.len() == before {
                    return Err(msg!("template-bad-font", path = files.shown(&path(name))).at(named_at));
                }
            }
            template.own.insert(
                name.clone(),
                OwnFile { name: path(name), bytes, text: text.map(|(text, file, _)| (text, file)) },
            );
        }
        if !template
            .own
            .keys()
            .any(|name| built_in(name).is_some() || name.ends_with(".ftl") && name.starts_with("wording/"))
        {
            return Err(msg!("template-empty", path = files.shown(folder)).at(named_at));
        }
        if template.own.contains_key(SETTINGS) {
            let (node, faults) = read_yaml(files, &path(SETTINGS), Role::Template, named_at)?;
            if faults.or(node.value != Value::Empty)? {
                OF_SETTINGS.check(&node)?;
                template.settings = node.read::<Settings>()?.completed();
                node.get("particulars").map_or(Ok(()), super::particulars::check)?;
                if template.settings.text_width().min(template.settings.text_height()) < LEAST_TEXT {
                    let margins = node.get("margins").unwrap_or(&node);
                    return Err(msg!("settings-no-room", least = LEAST_TEXT).at(margins.span));
                }
            }
            template.check_font()?;
        }
        all([template.check_blocks(), template.check_parents(), template.reword()]).map(|_| template)
    }

    pub(super) fn texts<'a>(&'a self, test: impl Fn(&str) -> bool + 'a) -> impl Iterator<Item = (&'a str, u32)> {
        self.own
            .iter()
            .filter(move |(name, _)| test(name))
            .filter_map(|(_, file)| file.text.as_ref())
            .map(|(text, file)| (&**text, *file))
    }

    fn check_font(&self) -> Result<()> {
        let fonts = self.fonts.iter().chain(super::fonts::built_in());
        let families: std::collections::BTreeSet<&str> = fonts.map(|font| font.info().family.as_str()).collect();
        let font = &self.settings.font;
        match families.iter().any(|family| family.to_lowercase() == font.to_lowercase()) {
            true => Ok(()),
            false => {
                Err(msg!("template-unknown-font", name = &font.value, remedy = suggestion(font, families))
                    .at(font.span))
            }
        }
    }

    /// Whether its font is one of its own files.
    pub fn has_own_font(&self) -> bool {
        self.fonts.iter().any(|font| font.info().family.to_lowercase() == self.settings.font.to_lowercase())
    }

    /// Whether the folder changes more than the settings, the fonts and the wording.
    pub fn has_code(&self) -> bool {
        self.own.keys().any(|name| name.ends_with(".jinja") || name.ends_with(".typ"))
    }

    /// Whether one of the folder's templates has this word.
    pub fn mentions(&self, word: &str) -> bool {
        self.texts(|name| name.ends_with(".jinja")).any(|(text, _)| text.contains(word))
    }

    /// Drops the folder's code, and keeps its settings, fonts and wording.
    pub fn keep_only_looks(&mut self) {
        self.own.retain(|name, _| name.ends_with(".ftl"));
        self.compiled = Arc::default();
    }

    /// The text of a template file, and its number for spans.
    pub fn text(&self, files: &Files, name: &str) -> Option<(Arc<str>, u32)> {
        self.own.get(name).and_then(|file| file.text.clone()).or_else(|| {
            let text: Arc<str> = built_in(name)?.into();
            let shown = format!("--{BUILT_IN}{}", name.trim_start_matches(BUILT_IN));
            Some((text.clone(), files.view(&shown, Some(text), None)))
        })
    }

    /// Where to point when the fault is the folder's as a whole.
    pub fn first_span(&self) -> Span {
        let code = self.texts(|name| name.ends_with(".jinja")).chain(self.texts(|name| name.ends_with(".typ"))).next();
        code.map_or(Span::NOWHERE, |(_, file)| Span { file, line: 0, column: 0 })
    }
}
