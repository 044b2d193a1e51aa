//! Building the book's `trace` example for WebAssembly, so that a static page can run it.

use tanglewood_core::cargo::copy::Destination;
use tanglewood_core::cargo::manifest::Manifest;
use tanglewood_core::cargo::{CargoRun, ScratchFolder, SourceMap, Verbosity, copy};
use tanglewood_core::project::{Book, read};
use tanglewood_core::util::diagnostic::{Diagnostic, Result, Severity, error, warning};
use toml::toml;

const TARGET: &str = "wasm32-unknown-unknown";

/// The module; or nothing, with a word to the author, since a book is of use without it.
pub fn build(book: &Book) -> Option<Vec<u8>> {
    let cause = match compile(book) {
        Ok(module) => return Some(module),
        Err(failure) => failure.diagnostics().render(false),
    };
    let headline = "the playground has only its prepared sequences";
    if cause.contains("can't find crate for `std`") || cause.contains("can't find crate for `core`")
    {
        let help = format!("to make it live, run `rustup target add {TARGET}`");
        book.project.sink.emit(Diagnostic::new(Severity::Note, headline).help(help));
    } else {
        book.project.sink.emit(warning(headline).note(cause.trim()));
    }
    None
}

fn compile(book: &Book) -> Result<Vec<u8>> {
    let mut files = copy::assemble(book, &book.outputs, Destination::Project)?;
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
    if let Some(library) = Manifest::load(book.root)?.filter(|_| files.contains_key("src/lib.rs"))
        && let Some(name) = library.name()
        && let Some(toml::Value::Table(dependencies)) = own.get_mut("dependencies")
    {
        dependencies.insert(name.into(), toml! { path = ".." }.into());
    }
    let figures = toml! {
        [package]
        name = "figures"
        edition = "2024"
    };
    files.insert("module/Cargo.toml".into(), own.to_string().into());
    files.insert("module/lib.rs".into(), include_str!("../../templates/module.rs").into());
    files.insert("module/figures/Cargo.toml".into(), figures.to_string().into());
    for (name, text) in figures::SOURCES {
        files.insert(format!("module/figures/src/{name}"), text.as_bytes().into());
    }

    let scratch = ScratchFolder::open(book.root, "module")?;
    scratch.write_files(files)?;
    let folder = scratch.folder.join("module");
    let mut build = scratch.cargo(&folder, "build");
    build.args(["--release", "--target", TARGET]);
    let mut map = SourceMap::new(&scratch.folder, &book.outputs, &folder);
    let built = CargoRun::build(build, &mut map, Verbosity::Hidden)?.require_built()?;
    let mut made = built.artifacts.iter().flat_map(|artifact| &artifact.filenames);
    match made.rfind(|file| file.extension() == Some("wasm")) {
        Some(module) => Ok(read::bytes(module.as_std_path(), usize::MAX)?.unwrap_or_default()),
        None => Err(error("cargo built no module").into()),
    }
}
