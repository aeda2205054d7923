//! The `templates/` and `specs/` folders as the build script embedded them.

type Folder = &'static [(&'static str, &'static str)];

pub static TEMPLATES: Folder = include!(concat!(env!("OUT_DIR"), "/templates.rs"));
pub static SPECS: Folder = include!(concat!(env!("OUT_DIR"), "/specs.rs"));

/// The files of one example, by their names inside its folder.
pub fn example(name: &str) -> Vec<(&'static str, &'static str)> {
    SPECS.iter().filter_map(|(path, text)| Some((path.strip_prefix(name)?.strip_prefix('/')?, *text))).collect()
}
