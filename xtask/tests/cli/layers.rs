//! The tool's source keeps to the layers in `docs/architecture.md`.
//!
//! The boundary between crates keeps the core from using the rest. Rust cannot order the modules
//! within a crate, so this test does.

use std::fs;

use regex::Regex;

use crate::support::*;

/// Checks that a module of the crate at `source` uses only those in earlier `layers`.
/// `legacy` serves every layer, and so is in none.
fn check(source: &str, layers: &[&[&str]]) {
    let layer_of = |module: &str| {
        let found = layers.iter().position(|layer| layer.contains(&module));
        found.unwrap_or_else(|| panic!("no layer has the module `{module}`"))
    };
    let source = repository().join(source);
    let import = Regex::new(r"[^$]crate::([a-z_{]+)").unwrap();
    for path in files_in(&source).into_iter().filter(|path| path.parent() != Some(&source)) {
        let module = path.strip_prefix(&source).unwrap().iter().next().unwrap().to_str().unwrap();
        for found in import.captures_iter(&fs::read_to_string(&path).unwrap()) {
            let used = &found[1];
            let is_exempt = used == module || [used, module].contains(&"legacy");
            assert!(is_exempt || layer_of(used) < layer_of(module), "{path:?} uses `{used}`");
        }
    }
}

#[test]
fn a_module_imports_only_from_the_layers_below_its_own() {
    check(
        "xtask/core/src",
        &[&["util"], &["literate"], &["project"], &["cargo"], &["exercise"], &["commands"]],
    );
    check("xtask/src", &[&["weave"], &["site"], &["check"], &["lsp"], &["commands"]]);
}

/// The crate boundary lets every module of the full tool import any module of the core.
#[test]
fn the_full_tool_imports_only_the_core_modules_that_each_layer_needs() {
    let forbidden: [(&str, &[&str]); 4] = [
        ("weave", &["project", "cargo", "exercise", "commands"]),
        ("site", &["exercise", "commands"]),
        ("check", &["commands"]),
        ("lsp", &["commands"]),
    ];
    let import = Regex::new(r"tanglewood_core::(\w+|\{[^;]*)").unwrap();
    for (module, core_modules) in forbidden {
        for path in files_in(&repository().join("xtask/src").join(module)) {
            for found in import.captures_iter(&fs::read_to_string(&path).unwrap()) {
                for used in found[1].split(['{', '}', ',', ':']).map(str::trim) {
                    assert!(!core_modules.contains(&used), "{path:?} uses the core's `{used}`");
                }
            }
        }
    }
}
