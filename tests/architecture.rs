//! The rules of `docs/architecture.md` that can be read off the source.

mod common;

use std::{
    collections::{BTreeMap, BTreeSet},
    path::{Path, PathBuf},
};

use common::*;

fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in std::fs::read_dir(folder).unwrap() {
        let entry = entry.unwrap().path();
        if entry.is_dir() {
            files.extend(rust_files(&entry));
        } else {
            files.push(entry);
        }
    }
    files
}

/// A file without its comments and its tests.
fn code(file: &Path) -> String {
    let source = std::fs::read_to_string(file).unwrap();
    let before_tests = source.split("#[cfg(test)]\nmod tests").next().unwrap();
    before_tests.lines().filter(|line| !line.trim_start().starts_with("//")).collect()
}

/// The first names of the paths that begin with `prefix`, such as `super::`.
fn names_after(prefix: &str, code: &str) -> BTreeSet<String> {
    let first_name =
        |path: &str| path.trim().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap().to_owned();
    let mut names = BTreeSet::new();
    for rest in code.split(prefix).skip(1) {
        let Some(list) = rest.strip_prefix('{') else {
            names.insert(first_name(rest));
            continue;
        };
        let mut depth = 0;
        names.insert(first_name(list));
        for (i, c) in list.char_indices() {
            match c {
                '{' => depth += 1,
                '}' if depth == 0 => break,
                '}' => depth -= 1,
                ',' if depth == 0 => drop(names.insert(first_name(&list[i + 1..]))),
                _ => {}
            }
        }
    }
    names.remove("");
    names
}

#[test]
fn no_files_of_a_folder_import_each_other_in_a_circle() {
    let mut imports: BTreeMap<PathBuf, Vec<PathBuf>> = BTreeMap::new();
    for file in rust_files(&path("src")).into_iter().filter(|file| !file.ends_with("mod.rs")) {
        let folder = file.parent().unwrap();
        let mut siblings = Vec::new();
        for name in names_after("super::", &code(&file)) {
            let sibling = folder.join(format!("{name}.rs"));
            assert!(sibling.exists() || folder.join(&name).is_dir(), "{file:?} takes {name} from its own mod.rs");
            siblings.push(sibling);
        }
        imports.insert(file, siblings);
    }
    assert!(imports.values().flatten().count() > 100);
    while let Some(leaf) = imports.iter().find(|(_, used)| used.iter().all(|file| !imports.contains_key(file))) {
        imports.remove(&leaf.0.clone());
    }
    assert!(imports.is_empty(), "there is a circle among {:?}", imports.keys());
}

#[test]
fn the_checker_uses_no_models_integrals_or_theta() {
    let modules = "arith ball certificate curve error field limits monitor text";
    let types = "Ball ComplexBall Curve Error ErrorKind Field Monitor Point Remedy Result";
    let allowed: Vec<&str> = modules.split(' ').chain(types.split(' ')).collect();
    for file in ["verify", "certificate", "curve", "field"].iter().flat_map(|name| rust_files(&path("src").join(name)))
    {
        let code = code(&file);
        assert!(!code.contains("super::super") && !code.contains("theta::") && !code.contains("#[path"), "{file:?}");
        assert!(!file.ends_with("mod.rs") || !code.contains("super::"), "{file:?}");
        for name in names_after("crate::", &code) {
            assert!(allowed.contains(&&*name), "{file:?} uses {name}");
        }
    }
}

#[test]
fn the_library_names_no_flag_of_the_command_line() {
    for file in rust_files(&path("src")).iter().filter(|file| !file.starts_with(path("src/cli"))) {
        let code = code(file);
        assert!(!code.split("--").skip(1).any(|rest| rest.starts_with(char::is_lowercase)), "{file:?}");
    }
}
