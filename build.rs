//! Embeds `templates/` and `specs/`, so that adding a file to either needs no line of code.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn collect(folder: &Path, found: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let extension = path.extension().and_then(|extension| extension.to_str());
        if path.is_dir() {
            collect(&path, found)?;
        } else if matches!(extension, Some("yaml" | "csv" | "typ" | "jinja" | "ftl" | "svg" | "root")) {
            found.push(path);
        }
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let root = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    for folder in ["templates", "specs"] {
        println!("cargo::rerun-if-changed={folder}");
        let mut found = Vec::new();
        collect(&root.join(folder), &mut found)?;
        found.sort();
        let mut list = String::from("&[");
        for path in found {
            let name = path.strip_prefix(root.join(folder))?.to_string_lossy().replace('\\', "/");
            let relative = format!("/{folder}/{name}");
            writeln!(list, "({name:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {relative:?}))),")?;
        }
        fs::write(Path::new(&env::var("OUT_DIR")?).join(format!("{folder}.rs")), list + "]")?;
    }
    Ok(())
}
