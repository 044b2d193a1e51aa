//! Converts between the bytes of a text file and a `String`. A file may be UTF-8, with or without a
//! byte-order mark, or UTF-16 with one, and may have any line ends. `project` decodes the files that it
//! reads, and stitching uses the [`Encoding`] to write a chapter back as its author saved it.

use super::diagnostic::{Result, error};
use super::source::Source;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Encoding {
    Utf8,
    Utf8Bom,
    Utf16Le,
    Utf16Be,
}

impl Encoding {
    /// Returns the bytes of `text`, after a byte-order mark if this encoding has one.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let units = || std::iter::once(0xFEFF).chain(text.encode_utf16());
        match self {
            Self::Utf8 => text.into(),
            Self::Utf8Bom => format!("\u{FEFF}{text}").into(),
            Self::Utf16Le => units().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16Be => units().flat_map(u16::to_be_bytes).collect(),
        }
    }
}

/// Decodes a file, leaving its line ends as they are. `path` is used only in the error message.
pub fn decode(path: &str, bytes: Vec<u8>) -> Result<(String, Encoding)> {
    let (encoding, (text, fault)) = match &bytes[..] {
        [0xEF, 0xBB, 0xBF, rest @ ..] => (Encoding::Utf8Bom, utf8(rest.to_vec())),
        [0xFF, 0xFE, rest @ ..] => (Encoding::Utf16Le, utf16(rest, u16::from_le_bytes)),
        [0xFE, 0xFF, rest @ ..] => (Encoding::Utf16Be, utf16(rest, u16::from_be_bytes)),
        _ => (Encoding::Utf8, utf8(bytes)),
    };
    let (at, cause) = match (memchr::memchr(0, text.as_bytes()), fault) {
        (Some(at), _) => {
            (at, "it holds a zero byte, as UTF-32 does, and UTF-16 without a byte-order mark")
        }
        (None, Some(at)) => {
            (at, "it may be damaged, or in a legacy code page such as Windows-1252")
        }
        (None, None) => return Ok((text, encoding)),
    };
    let place = Source::new(path, text).span(at..at);
    Err(error(format!("`{path}` is not valid UTF-8 or UTF-16 text"))
        .at(place)
        .note(cause)
        .help("save the file as UTF-8")
        .into())
}

/// The text as far as it can be read, and the offset of the first fault.
type Decoded = (String, Option<usize>);

fn utf8(bytes: Vec<u8>) -> Decoded {
    match String::from_utf8(bytes) {
        Ok(text) => (text, None),
        Err(fault) => (
            String::from_utf8_lossy(fault.as_bytes()).into_owned(),
            Some(fault.utf8_error().valid_up_to()),
        ),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Decoded {
    let (pairs, odd) = bytes.as_chunks();
    let mut text = String::new();
    let mut fault = None;
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(decoded.unwrap_or_else(|_| {
            fault.get_or_insert(text.len());
            char::REPLACEMENT_CHARACTER
        }));
    }
    let fault = fault.or((!odd.is_empty()).then_some(text.len()));
    (text, fault)
}

/// Turns CRLF and lone CR, both line ends in CommonMark, into LF.
pub fn normalize_line_ends(text: String) -> String {
    if memchr::memchr(b'\r', text.as_bytes()).is_some() {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text
    }
}

/// Splits text at the line ends that [`normalize_line_ends`] recognises. Returns each row with its
/// original line end, which is empty for a last row that has none.
pub fn rows_with_ends(mut text: &str) -> Vec<(&str, &str)> {
    let mut rows = Vec::new();
    while !text.is_empty() {
        let (row, rest) = text.split_at(text.find(['\r', '\n']).unwrap_or(text.len()));
        let (end, rest) =
            rest.split_at(if rest.starts_with("\r\n") { 2 } else { rest.len().min(1) });
        rows.push((row, end));
        text = rest;
    }
    rows
}

/// Whether a file starts with a shebang such as `#!/bin/sh`. Rust's `#![attribute]` does not count.
pub fn is_script(bytes: &[u8]) -> bool {
    bytes.strip_prefix(b"#!").is_some_and(|rest| rest.trim_ascii_start().starts_with(b"/"))
}
