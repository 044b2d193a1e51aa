//! Takes a learner's `use` lines out of a Rust file, and adds them to a newer version of it.
//!
//! A merge of lines reports a conflict if the learner and the book each add an import at the same place.
//! The order of imports does not matter, so [`merge`](super::merge) then handles them separately.

use std::collections::HashSet;

use crate::util::rust;

/// A learner's file, divided into the imports that the learner added and everything else.
pub struct AddedImports<'c> {
    pub imports: Vec<&'c str>,
    pub rest: String,
}

impl<'c> AddedImports<'c> {
    /// An import counts as added if `original`, the book's code in the file, does not have that line.
    pub fn find(learner_code: &'c str, original: &str) -> Self {
        let original_lines: HashSet<&str> = original.lines().collect();
        let mut added = Self { imports: vec![], rest: String::new() };
        let mut follows_attribute = false;
        for line in learner_code.split_inclusive('\n') {
            if is_import(line) && !follows_attribute && !original_lines.contains(line.trim_end()) {
                added.imports.push(line.trim_end());
            } else {
                added.rest += line;
            }
            follows_attribute = line.starts_with("#[");
        }
        added
    }
}

/// Whether `line` is a whole import at the top level of a file.
fn is_import(line: &str) -> bool {
    line.starts_with("use ") && line.trim_end().ends_with(';')
}

/// Returns the names that a `use` item brings into scope, apart from those of a glob or of `self`.
pub fn imported_names(import: &str) -> Vec<&str> {
    let tokens = Vec::from_iter(rust::tokens(import).map(|(_, range)| &import[range]));
    let mut names = vec![];
    for pair in tokens.windows(2) {
        if let [name, "," | "}" | ";"] = *pair
            && name.starts_with(char::is_alphabetic)
            && name != "self"
        {
            names.push(name);
        }
    }
    names
}

/// Returns `code` with `import` after its last import, or at its end if it has none. Adds nothing if
/// `code` has that line already. Returns `None` if another line imports one of the same names.
pub fn add_import(code: &str, import: &str) -> Option<String> {
    let lines: Vec<&str> = code.split_inclusive('\n').collect();
    if lines.iter().any(|line| line.trim_end() == import) {
        return Some(code.to_owned());
    }
    let new_names = imported_names(import);
    let mut names =
        lines.iter().filter(|line| is_import(line)).flat_map(|line| imported_names(line));
    if names.any(|name| new_names.contains(&name)) {
        return None;
    }
    let index = lines.iter().rposition(|line| is_import(line)).map_or(lines.len(), |last| last + 1);
    let before = lines[..index].concat();
    let line_end = if before.is_empty() || before.ends_with('\n') { "" } else { "\n" };
    Some(format!("{before}{line_end}{import}\n{}", lines[index..].concat()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_import_with_an_attribute_or_in_a_function_stays_in_place() {
        let rest = "use a;\n#[cfg(test)]\nuse c;\nfn f() {\n    use d;\n}\n";
        let learner = format!("use b;\n{rest}");
        let added = AddedImports::find(&learner, "use a;\n");
        assert_eq!((added.imports, &*added.rest), (vec!["use b;"], rest));
    }

    #[test]
    fn no_name_is_imported_twice() {
        let code = "use a::{b, c};\nfn f() {}";
        assert_eq!(add_import(code, "use a::d;").unwrap(), "use a::{b, c};\nuse a::d;\nfn f() {}");
        assert_eq!(add_import(code, "use a::{b, c};").unwrap(), code);
        assert_eq!(add_import(code, "use a::c;"), None);
    }
}
