//! The tool's source keeps to the plan in `docs/architecture.md`.

use std::fs;

use regex::Regex;

use crate::support::*;

#[test]
fn a_room_imports_only_from_the_rows_below_its_own() {
    let plan = fs::read_to_string(repository().join("docs/architecture.md")).unwrap();
    let rows: Vec<&str> = (plan.split("| Room |").nth(1).unwrap().lines())
        .take_while(|line| !line.is_empty())
        .filter_map(|line| line.split('|').nth(1))
        .collect();
    let row_of = |room: &str| {
        let found = rows.iter().position(|row| row.contains(&format!("`{room}/`")));
        found.unwrap_or_else(|| panic!("the plan has no room `{room}`"))
    };
    let (source, import) = (repository().join("xtask/src"), Regex::new(r"crate::(\w*)").unwrap());
    for path in files_in(&source).into_iter().filter(|path| path.parent() != Some(&source)) {
        let room = path.strip_prefix(&source).unwrap().iter().next().unwrap().to_str().unwrap();
        for found in import.captures_iter(&fs::read_to_string(&path).unwrap()) {
            let other = &found[1];
            assert!(other == room || row_of(other) > row_of(room), "{path:?} uses `{other}`");
        }
    }
}
