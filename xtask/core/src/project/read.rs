//! Reading files.

use std::fs;
use std::io::{ErrorKind, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::io_error;
use crate::util::diagnostic::{Failure, Result, error};
use crate::util::source::Source;
use crate::util::{encoding, limits};

/// A file's bytes, or nothing if it does not exist.
pub fn bytes(path: &Path, limit: usize) -> Result<Option<Vec<u8>>> {
    let size = match fs::metadata(path) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(None),
        Err(cause) => return Err(io_error("read", path)(cause)),
        // Opening a pipe would wait for ever.
        Ok(found) if !found.is_file() => {
            return Err(io_error("read", path)(std::io::Error::other("it is not a file")));
        }
        Ok(found) => found.len(),
    };
    if size > limit as u64 {
        let message = format!("`{}` is past the limit of {} MiB", path.display(), limit >> 20);
        return Err(error(message).help("split it into smaller files").into());
    }
    let mut bytes = Vec::with_capacity(size as usize);
    fs::File::open(path)
        .and_then(|mut file| file.read_to_end(&mut bytes))
        .map_err(io_error("read", path))?;
    Ok(Some(bytes))
}

/// The text file at `path` within `root`, decoded and with LF line ends, if it exists.
pub fn source(root: &Path, path: &str) -> Result<Option<Arc<Source>>> {
    let Some(bytes) = bytes(&root.join(path), limits::FILE_BYTES)? else { return Ok(None) };
    let (text, _) = encoding::decode(path, bytes)?;
    Ok(Some(Source::new(path, encoding::normalize_line_ends(text))))
}

/// Parses a TOML file, pointing at any fault in it.
pub fn toml<T: serde::de::DeserializeOwned>(source: &Arc<Source>) -> Result<T> {
    toml::from_str(&source.text).map_err(|fault| bad_toml(source, fault.message(), fault.span()))
}

pub fn bad_toml(source: &Arc<Source>, cause: &str, place: Option<Range<usize>>) -> Failure {
    error(format!("cannot understand `{}`: {cause}", source.path))
        .at(source.span(place.unwrap_or(0..0)))
        .help("correct or remove this setting")
        .into()
}

/// Where `path` really is: absolute, with links followed as far as it exists, and spelt as cargo
/// and people spell it, which on Windows is without `\\?\`. It fails if a link leads nowhere.
pub fn real_path(path: &Path) -> std::io::Result<PathBuf> {
    let path = std::path::absolute(path)?;
    let existing = path.ancestors().find(|step| step.symlink_metadata().is_ok()).unwrap_or(&path);
    let mut real = dunce::canonicalize(existing)?;
    real.extend(path.components().skip(existing.components().count()));
    Ok(real)
}
