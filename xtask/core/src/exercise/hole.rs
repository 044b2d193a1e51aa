//! The location of a *hole*: a place in an exercise's code where the learner has to write.
//!
//! A handout lists its holes, and the progress file keeps that list, so that the tool can tell the
//! learner where to edit.

use std::fmt;

use serde::{Deserialize, Serialize};

/// Where a hole began when the exercise was handed out. It is shown and stored as `src/lib.rs:5`.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(try_from = "String", into = "String")]
pub struct Hole {
    /// The file, relative to the exercise's folder.
    pub path: String,
    /// The hole's first line, counted from 1.
    pub line: usize,
}

impl fmt::Display for Hole {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}", self.path, self.line)
    }
}

impl From<Hole> for String {
    fn from(hole: Hole) -> Self {
        hole.to_string()
    }
}

impl TryFrom<String> for Hole {
    type Error = &'static str;

    /// Accepts only what `Display` writes, so that a hole is always saved as it was read.
    fn try_from(text: String) -> Result<Self, Self::Error> {
        if let Some((path, digits)) = text.rsplit_once(':')
            && let Ok(line) = digits.parse::<usize>()
            && line.to_string() == digits
        {
            return Ok(Self { path: path.to_owned(), line });
        }
        Err("expected `path:line`")
    }
}
