//! The manuals: their links lead somewhere, and the Russian one's examples are real files that build.

use crate::support::{Project, repository};
use std::path::{Path, PathBuf};

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

fn pages(folder: &str) -> impl Iterator<Item = (PathBuf, String)> {
    let pages =
        files(&repository(folder)).into_iter().filter(|path| path.extension().is_some_and(|ending| ending == "md"));
    pages.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap()))
}

#[test]
fn every_link_leads_to_a_file() {
    let readme = (repository("README.md"), std::fs::read_to_string(repository("README.md")).unwrap());
    for (page, text) in pages("docs").chain([readme]) {
        let targets = text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.starts_with("http") && !target.contains(' ')) {
            assert!(page.parent().unwrap().join(target).exists(), "{}: {target}", page.display());
        }
    }
}

#[test]
fn every_example_of_the_russian_manual_builds() {
    let (project, root) = (Project::new().with_copy("docs/ru/examples", ""), repository("docs/ru/examples"));
    let programmes: Vec<PathBuf> = files(&root).into_iter().filter(|path| path.ends_with("programme.yaml")).collect();
    assert!(programmes.len() >= 5);
    for programme in programmes {
        project.run(&format!("build {}", programme.strip_prefix(&root).unwrap().display())).ends(0);
    }
}

#[test]
fn every_piece_of_yaml_in_the_russian_manual_is_from_one_of_its_examples() {
    let examples = files(&repository("docs/ru/examples")).into_iter().chain(files(&repository("docs/ci")));
    let examples: Vec<String> = examples.filter_map(|path| std::fs::read_to_string(path).ok()).collect();
    for (page, text) in pages("docs/ru") {
        for piece in text.split("```yaml\n").skip(1).map(|rest| rest.split("```").next().unwrap().trim_end()) {
            assert!(examples.iter().any(|example| example.contains(piece)), "{}:\n{piece}", page.display());
        }
    }
}
