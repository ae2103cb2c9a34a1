//! The manual points only at what exists, and the crates keep to its layers.

use std::fs;
use std::path::{Path, PathBuf};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

#[cfg(test)]
fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let own = entries.filter(|path| !path.ends_with("node_modules") && !path.ends_with("target"));
    own.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect()
}

/// As GitHub makes them from the headings.
fn anchors(page: &str) -> Vec<String> {
    let headings =
        page.lines().filter_map(|line| line.strip_prefix('#')).map(|it| it.trim_start_matches('#'));
    let keeps = |c: &char| c.is_alphanumeric() || "-_".contains(*c);
    headings.map(|it| it.trim().to_lowercase().replace(' ', "-").chars().filter(keeps).collect()).collect()
}

#[test]
fn every_link_leads_to_a_page_and_a_heading() {
    let mut pages = files_in(&Path::new(ROOT).join("docs"));
    pages.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.push(Path::new(ROOT).join("README.md"));

    let mut broken = Vec::new();
    for page in &pages {
        let text = fs::read_to_string(page).unwrap();
        let links = text.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links.filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_anchor = || anchors(&fs::read_to_string(&target).unwrap()).iter().any(|it| it == anchor);
            if !target.exists() || !(anchor.is_empty() || has_anchor()) {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn every_test_that_the_manual_names_for_a_requirement_or_an_exception_exists() {
    let folders = ["contracts/test", "crates", "sdk/test", "web/test"];
    let files = folders.iter().flat_map(|folder| files_in(&Path::new(ROOT).join(folder)));
    let sources: String = files.filter_map(|path| fs::read_to_string(path).ok()).collect();

    let pages = ["docs/specifications.md", "docs/security.md"];
    let map = pages.map(|page| fs::read_to_string(Path::new(ROOT).join(page)).unwrap()).join("\n");
    let names_tests = |part: &&str| part.lines().next().is_some_and(|head| head.ends_with("| Tests |"));
    let tables = map.split("\n\n").filter(names_tests);
    let cells: Vec<_> =
        tables.flat_map(|table| table.lines().skip(2)).map(|row| row.split('|').nth(2)).collect();
    assert!(cells.len() > 50);
    for cell in cells.into_iter().map(Option::unwrap) {
        let names: Vec<_> = cell.split('`').skip(1).step_by(2).collect();
        assert!(!names.is_empty(), "no test in {cell}");
        for name in names {
            assert!(Path::new(ROOT).join(name).exists() || sources.contains(name), "there is no {name}");
        }
    }
}

#[test]
fn each_crate_depends_only_on_the_layers_below_it() {
    let page = fs::read_to_string(Path::new(ROOT).join("docs/architecture.md")).unwrap();
    let list = page.split_once("## Layers").unwrap().1.split("\n\n").nth(2).unwrap();
    let layer_of = |package: &str| {
        let name = format!("`{}`", package.trim_start_matches("holdfast-"));
        let layer = list.lines().position(|line| line.contains(&name));
        layer.unwrap_or_else(|| panic!("docs/architecture.md puts {name} in no layer"))
    };

    let mut cargo = std::process::Command::new(env!("CARGO"));
    let output = cargo.args(["metadata", "--no-deps", "--offline", "--format-version=1"]).output().unwrap();
    let workspace: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let mut edges = 0;
    for package in workspace["packages"].as_array().unwrap() {
        // A test may use any crate.
        let dependencies = package["dependencies"].as_array().unwrap().iter();
        for dependency in dependencies.filter(|it| it["path"].is_string() && it["kind"] != "dev") {
            let [user, used] = [package, dependency].map(|it| it["name"].as_str().unwrap());
            assert!(layer_of(used) < layer_of(user), "{user} depends on {used}");
            edges += 1;
        }
    }
    assert!(edges > 40);
}
