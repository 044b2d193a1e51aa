//! Names for the ways in which an example is tried. The [parent module](super) gives their order
//! and the reason for each. Their `Display` forms are for the debug log.

use std::fmt::{self, Display, Formatter};

/// One way to build an example.
#[derive(Clone, Copy, PartialEq)]
pub enum Attempt {
    AsWritten,
    WithExtraCrates,
    Edition2015,
    StringsUnchanged,
    ReturningResult,
    ReturningResultIn2015,
}

impl Display for Attempt {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::AsWritten => "as written",
            Self::WithExtraCrates => "with the extra crates that it names",
            Self::Edition2015 => "in edition 2015",
            Self::StringsUnchanged => "with its strings unchanged",
            Self::ReturningResult => "in a `main` that returns a `Result`",
            Self::ReturningResultIn2015 => "in edition 2015, in a `main` that returns a `Result`",
        })
    }
}

/// A version of the crate, before the finished one, that an example may have been written for.
#[derive(Clone, Copy)]
pub enum EarlierState {
    EndOfChapter,
    BeforeExample,
}

impl Display for EarlierState {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::EndOfChapter => "the crate at the end of its chapter",
            Self::BeforeExample => "the crate where it stands",
        })
    }
}
