//! The command line. The doc comments here are its help.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

use super::cargo::CargoArguments;
use crate::literate::parse;

/// Turns a Markdown book into a Rust crate, and into a book.
///
/// Exits with 0 if all is well, 1 if the book, the code or an answer is at fault, and 2 on wrong usage.
#[derive(Parser)]
#[command(name = "tanglewood", version)]
pub struct Cli {
    /// The project [default: the nearest folder upward that has book/book.toml or book.toml]
    #[arg(long, global = true, value_name = "DIR")]
    pub root: Option<PathBuf>,
    #[command(subcommand)]
    pub command: Command,
}

impl Cli {
    /// Parses the program's arguments. Help and usage errors call the program `name`.
    pub fn parse_as(name: &str) -> Self {
        Self::parse_from([name.into()].into_iter().chain(std::env::args_os().skip(1)))
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Start a new book
    Init {
        /// A new or empty folder; with `--adopt`, that of a crate
        dir: PathBuf,
        /// Give an existing crate a book, with a chapter for each source file
        #[arg(long)]
        adopt: bool,
    },
    /// Print a script that completes this tool's commands in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Run the language server, for an editor to start
    Lsp {
        /// Accepted because some editors pass it: the server always uses the standard streams
        #[arg(long, hide = true)]
        stdio: bool,
    },
    #[command(flatten)]
    OnProject(ProjectCommand),
}

#[derive(Subcommand)]
pub enum ProjectCommand {
    /// Write the files that the chapters define
    Tangle {
        /// Write nothing; show what differs, and fail if anything does
        #[arg(long)]
        check: bool,
        /// Overwrite files that were edited by hand, keeping a backup
        #[arg(long, conflicts_with = "check")]
        force: bool,
    },
    /// Render the book as HTML
    Book {
        /// Open it in a browser
        #[arg(long)]
        open: bool,
        /// Where to put it [default: target/book, or the `build-dir` of a book.toml at the top]
        #[arg(long, value_name = "DIR")]
        out: Option<PathBuf>,
        /// Leave out the answers to the exercises
        #[arg(long)]
        no_answers: bool,
    },
    /// Serve the book on 127.0.0.1, tangling and reloading on each save
    Serve {
        /// The port; 0 picks a free one
        #[arg(long, default_value_t = 3000)]
        port: u16,
    },
    /// Tangle and run `cargo build`, with messages pointing at the chapters
    Build(Cargo),
    /// Tangle and run `cargo test`, with messages pointing at the chapters
    Test(Cargo),
    /// Tangle and run `cargo clippy`, with messages pointing at the chapters
    Clippy(Cargo),
    /// Run `test` on each save
    Watch(Cargo),
    /// Carry edits made in generated files back into the chapters
    Stitch {
        /// Write nothing; show what would change in the chapters
        #[arg(long)]
        dry_run: bool,
        /// Also carry back files that hold an earlier output of the tool, as after `git restore`
        #[arg(long)]
        restored: bool,
    },
    /// Check that the book renders, the crate builds, and the names, links and examples hold
    Check(CheckOptions),
    /// Write the crate as it stands at the end of a chapter
    Checkpoint {
        /// The chapter's number, such as 2 or 2.4
        #[arg(value_name = "N", value_parser = number)]
        chapter: Number,
        /// A new or empty folder
        dir: PathBuf,
    },
    /// Run the tangled code on some operations, and draw each step
    Trace {
        /// For example "+3 +1 +2 -3"
        #[arg(required = true, allow_hyphen_values = true)]
        operations: String,
    },
    /// Work on the exercises
    #[command(subcommand)]
    Exercise(ExerciseCommand),
}

#[derive(Args)]
pub struct CheckOptions {
    /// Compile neither the crate nor the examples
    #[arg(long)]
    pub no_examples: bool,
    /// Also build and test the crate after each marked block, and at the end of each chapter
    #[arg(long)]
    pub checkpoints: bool,
    /// If all else passes, write what the compiler and the tests say into the `text,messages` blocks
    #[arg(long, requires = "checkpoints")]
    pub update: bool,
    /// Try only the states and examples of this chapter: a number, such as 2 or 2.4, or a file
    #[arg(long, value_name = "N")]
    pub chapter: Option<String>,
}

/// Under its own name, so that clap does not take it for a list of arguments.
type Number = Vec<u32>;

fn number(text: &str) -> Result<Number, &'static str> {
    parse::parse_chapter_number(text).ok_or("it is not a number such as 2 or 2.4")
}

#[derive(Args)]
pub struct Cargo {
    /// Passed on to cargo, but for `--accept`, which takes each changed snapshot as the right one
    #[arg(trailing_var_arg = true, allow_hyphen_values = true, value_name = "CARGO ARGS")]
    arguments: Vec<String>,
}

impl Cargo {
    /// The arguments as typed. Clap drops a `--` that comes first, which cargo needs to see.
    pub fn into_arguments(mut self) -> CargoArguments {
        let before = std::env::args_os().rev().nth(self.arguments.len());
        if before.is_some_and(|before| before == "--") {
            self.arguments.insert(0, "--".to_owned());
        }
        CargoArguments::new(self.arguments)
    }
}

#[derive(Subcommand)]
pub enum ExerciseCommand {
    /// Show every exercise, and which are solved
    List {
        /// How to print it
        #[arg(long, value_enum, default_value_t)]
        format: Format,
    },
    /// Run an exercise's tests, creating it in work/ on first use
    Run {
        #[command(flatten)]
        which: Which,
        /// Judge every exercise that is begun, and fail unless all of those are solved
        #[arg(long, conflicts_with = "name")]
        all: bool,
        /// How to print the verdicts
        #[arg(long, value_enum, default_value_t)]
        format: Format,
    },
    /// Run an exercise on each save, and go on to the next
    Watch(Which),
    /// Show one more hint
    Hint(Which),
    /// Show the answer
    Solution(Which),
    /// Bring in the book's new code and tests, keeping what you wrote, and a backup
    Update(Which),
    /// Start an exercise again, keeping a backup of your work
    Reset(Which),
    /// For teachers: judge a student's work by this book's tests, and change nothing
    Mark {
        /// The student's work folder [default: this project's]
        dir: Option<PathBuf>,
        /// How to print the verdicts
        #[arg(long, value_enum, default_value_t)]
        format: Format,
    },
    /// For authors: check that answers pass, and that starters and wrong answers fail
    Verify {
        /// The exercise [default: all]
        name: Option<String>,
    },
}

#[derive(Args)]
pub struct Which {
    /// The exercise, or its folder [default: the one that you are in, or are on, or else the first unsolved]
    pub name: Option<String>,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}
