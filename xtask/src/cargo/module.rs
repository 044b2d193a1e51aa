//! Building the book's `trace` example for WebAssembly, so that a static page can run it.

use std::path::Path;

use toml::toml;

use super::{Map, Verbosity, manifest, package};
use crate::literate::tangle::Output;
use crate::literate::web::Web;
use crate::project::{Book, read, write};
use crate::text::diagnostic::{Diagnostic, Result, Severity, warning};

const TARGET: &str = "wasm32-unknown-unknown";
const COPY: &str = "target/module";
const BUILDS: &str = "target/module-builds";

/// The module; or nothing, with a word to the author, since a book is of use without it.
pub fn build(book: &Book) -> Option<Vec<u8>> {
    let cause = match compile(book.root, &book.web, &book.outputs) {
        Ok(module) => return Some(module),
        Err(failure) => failure.report().render(false),
    };
    let headline = "the playground has only its prepared sequences";
    if cause.contains("can't find crate for `std`") || cause.contains("can't find crate for `core`")
    {
        Diagnostic::new(Severity::Note, headline)
            .help(format!("to make it live, run `rustup target add {TARGET}`"))
            .print();
    } else {
        warning(headline).note(cause.trim()).print();
    }
    None
}

fn compile(root: &Path, web: &Web, outputs: &[Output]) -> Result<Vec<u8>> {
    let (folder, builds) = (root.join(COPY), root.join(BUILDS));
    let mut files = package::assemble(root, web, outputs, None)?;
    let mut own = toml! {
        [package]
        name = "tanglewood-module"
        edition = "2024"
        [lib]
        path = "lib.rs"
        crate-type = ["cdylib"]
        [dependencies]
        figures.path = "figures"
        [lints.rust]
        warnings = "allow"
        [profile.release]
        opt-level = "s"
        lto = true
        panic = "abort"
        strip = true
        [workspace]
    };
    let library = manifest::load(root)?.filter(|_| files.contains_key("src/lib.rs"));
    if let Some(name) = library.as_ref().and_then(manifest::name) {
        manifest::table(&mut own, "dependencies").insert(name.into(), toml! { path = ".." }.into());
    }
    let figures = toml! {
        [package]
        name = "figures"
        edition = "2024"
    };
    files.insert("module/Cargo.toml".into(), own.to_string().into());
    files.insert("module/lib.rs".into(), include_str!("../../templates/module.rs").into());
    files.insert("module/figures/Cargo.toml".into(), figures.to_string().into());
    files.extend(
        figures::SOURCES
            .iter()
            .map(|(name, text)| (format!("module/figures/src/{name}"), text.as_bytes().into())),
    );

    write::create_folder(&folder)?;
    let _turn = write::exclusive(&folder)?;
    let lock = "module/Cargo.lock";
    files.extend(read::bytes(&folder.join(lock), usize::MAX)?.map(|bytes| (lock.into(), bytes)));
    write::mirror(&folder, files)?;
    let mut build = super::command(&folder.join("module"), "build");
    build.args(["--release", "--target", TARGET, "--target-dir"]).arg(&builds);
    super::build(build, &Map::alone(&folder, outputs), Verbosity::Hidden)?.or_fail()?;
    let module = builds.join(TARGET).join("release/tanglewood_module.wasm");
    Ok(read::bytes(&module, usize::MAX)?.unwrap_or_default())
}
