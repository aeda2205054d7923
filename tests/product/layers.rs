//! The source keeps the order that `docs/architecture.md` gives.

use crate::support::repository;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// The folders of `src/`, from the lowest, as the documentation's chain of arrows has them.
fn layers() -> Vec<String> {
    let page = std::fs::read_to_string(repository("docs/architecture.md")).unwrap();
    let chain = page.lines().filter(|line| line.starts_with("    ") && line.contains('→'));
    chain.flat_map(|line| line.split(['→', ' '])).filter(|name| !name.is_empty()).map(str::to_owned).collect()
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

/// A folder and all those inside it.
fn folders(folder: &Path) -> Vec<PathBuf> {
    let inner = entries(folder).into_iter().filter(|path| path.is_dir());
    inner.flat_map(|path| folders(&path)).chain([folder.to_owned()]).collect()
}

/// The text of each file of a folder, by its module's name.
fn modules(folder: &Path) -> BTreeMap<String, String> {
    let files = entries(folder).into_iter().filter(|path| path.is_file());
    files
        .map(|path| (path.file_stem().unwrap().to_str().unwrap().into(), std::fs::read_to_string(path).unwrap()))
        .collect()
}

/// The names that follow `prefix`: `a` in `prefix::a::b`, and `a` and `c` in `prefix::{a, c}`.
fn names_after<'a>(text: &'a str, prefix: &str) -> BTreeSet<&'a str> {
    let word = |text: &'a str| text.trim_start().split(|l: char| !l.is_alphanumeric() && l != '_').next().unwrap();
    let each = text.split(prefix).skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(list) => list.split('}').next().unwrap().split(',').map(word).collect(),
        None => vec![word(rest)],
    });
    each.collect()
}

#[test]
fn no_folder_imports_from_one_above_it() {
    let layers = layers();
    let listed: BTreeSet<PathBuf> =
        layers.iter().chain([&"tests".into()]).map(|name| repository("src").join(name)).collect();
    assert_eq!(listed, entries(&repository("src")).into_iter().filter(|path| path.is_dir()).collect());
    for (level, layer) in layers.iter().enumerate() {
        for (module, text) in folders(&repository("src").join(layer)).iter().flat_map(|folder| modules(folder)) {
            let named = names_after(&text, "crate::");
            let above = layers[level + 1..].iter().find(|above| named.contains(above.as_str()));
            assert_eq!(above, None, "{layer}: {module}");
        }
    }
}

#[test]
fn no_files_of_a_folder_import_each_other_in_a_circle() {
    for folder in folders(&repository("src")) {
        let mut modules = modules(&folder);
        let parent = modules.remove("mod").unwrap_or_default();
        let mut imports: BTreeMap<&String, Vec<&String>> = BTreeMap::new();
        for (module, text) in &modules {
            // A sibling is reached by its own name, or by one that the folder passes on from it.
            let named = names_after(text, "super::");
            let reached = |sibling: &&String| {
                named.contains(sibling.as_str())
                    || !names_after(&parent, &format!("use {sibling}::")).is_disjoint(&named)
            };
            imports.insert(module, modules.keys().filter(|sibling| *sibling != module).filter(reached).collect());
        }
        // Taking away the files that import none of the rest leaves only circles, and what leads to them.
        while let Some(leaf) =
            imports.keys().copied().find(|each| imports[each].iter().all(|to| !imports.contains_key(to)))
        {
            imports.remove(leaf);
        }
        assert!(imports.is_empty(), "{}: {imports:?}", folder.display());
    }
}
