//! Tanglewood's tool: literate programming for Rust. `docs/architecture.md` maps the modules.

mod cargo;
mod check;
mod cli;
mod commands;
mod diagnostic;
mod disk;
mod encoding;
mod exercise;
mod figure;
mod html;
mod invocation;
mod limits;
mod package;
mod parallel;
mod parse;
mod paths;
mod process;
mod project;
mod rust;
mod server;
mod site;
mod source;
mod stitch;
mod tangle;
mod trace;
mod watch;
mod weave;
mod web;

use std::process::ExitCode;

use clap::Parser;

use cli::{Cli, Command};
use process::Bounds;

fn main() -> ExitCode {
    match run(Cli::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(report) => {
            report.print();
            ExitCode::FAILURE
        }
    }
}

fn run(cli: Cli) -> diagnostic::Result {
    let root = &project::find_root(cli.root.as_deref())?;
    invocation::detect(root);
    let cargo = |subcommand, cargo: cli::Cargo| {
        commands::cargo::run(root, subcommand, &cargo.arguments(), Bounds::None)
    };
    match cli.command {
        Command::Tangle { check: true, .. } => commands::tangle::check(root),
        Command::Tangle { force, .. } => commands::tangle::run(root, force),
        Command::Book { open, out } => commands::book::run(root, out, open),
        Command::Serve { port } => commands::serve::run(root, port),
        Command::Build(arguments) => cargo("build", arguments),
        Command::Test(arguments) => cargo("test", arguments),
        Command::Clippy(arguments) => cargo("clippy", arguments),
        Command::Watch(cargo) => commands::cargo::watch(root, &cargo.arguments()),
        Command::Stitch => commands::stitch::run(root),
        Command::Check { no_examples } => commands::check::run(root, !no_examples),
        Command::Checkpoint { chapter, dir } => commands::checkpoint::run(root, chapter, &dir),
        Command::Trace { operations } => commands::trace::run(root, &operations),
        Command::Exercise(action) => commands::exercise::run(root, &action),
    }
}
