//! Running other programs, and stopping those that may never end.

use std::io;
use std::io::{Read, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::sync::mpsc::{RecvTimeoutError, SyncSender};
use std::time::{Duration, Instant};

use process_wrap::std::{ChildWrapper, CommandWrap};

use super::events;
use crate::util::diagnostic::{Result, error};
use crate::util::limits;
use crate::util::terminal::use_color;

#[derive(Clone, Copy, PartialEq)]
pub enum Stream {
    Out,
    Err,
}

impl Stream {
    /// Writes to the tool's own stream. A reader that has gone away, such as `head`, is no reason to fail.
    pub fn emit(self, text: &str) {
        let _ = match self {
            Self::Out => io::stdout().write_all(text.as_bytes()),
            Self::Err if use_color() => anstream::stderr().write_all(text.as_bytes()),
            Self::Err => io::stderr().write_all(text.as_bytes()),
        };
    }
}

#[derive(Clone, Copy)]
pub enum StopPolicy<'a> {
    /// It shares the tool's terminal, where it can ask for a password and gets Ctrl-C.
    None,
    /// It is stopped when this says so.
    Until(&'a dyn Fn() -> bool),
    /// For code that may never end. Its two streams arrive as one, which keeps them in order.
    Limited(Limits),
}

/// They hold from when cargo has finished building, so that neither a build nor a wait for another counts.
#[derive(Clone, Copy)]
pub struct Limits {
    pub time: Duration,
    /// In bytes, where the system's shell can set such a limit.
    #[cfg_attr(not(unix), expect(dead_code))]
    pub memory: Option<usize>,
}

impl Limits {
    pub const RUN: Self = Self { time: limits::RUN_TIME, memory: None };
}

#[derive(Clone, Copy, PartialEq)]
pub enum ExitReason {
    Success,
    Failure,
    Cancelled,
    TimedOut(Duration),
    TooMuchOutput,
}

impl ExitReason {
    /// Why the program was stopped, if a limit stopped it.
    pub fn limit_message(self) -> Option<String> {
        match self {
            Self::TimedOut(limit) => Some(format!(
                "was stopped at the limit of {} seconds; look for a loop that never ends",
                limit.as_secs()
            )),
            Self::TooMuchOutput => Some(format!(
                "was stopped at the limit of {} MiB of output; look for a loop that prints without end",
                limits::RUN_OUTPUT >> 20
            )),
            _ => None,
        }
    }
}

/// `command`, behind a shell that ends its whole group when the shell's input closes. That
/// happens however the tool ends, so no signal need be caught.
#[cfg(unix)]
fn tied_to_the_tool(command: &Command, memory: Option<usize>) -> Command {
    let cap =
        memory.map(|bytes| format!("ulimit -d {} 2>/dev/null;", bytes >> 10)).unwrap_or_default();
    let script = format!(
        "exec 3<&0 </dev/null; ( (read _ <&3; kill -s KILL 0) >/dev/null 2>&1 & ); {cap} exec \"$@\" 3<&-"
    );
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", &script, "sh"]).arg(command.get_program()).args(command.get_args());
    for (name, value) in command.get_envs() {
        match value {
            Some(value) => shell.env(name, value),
            None => shell.env_remove(name),
        };
    }
    shell.current_dir(command.get_current_dir().unwrap_or(".".as_ref())).stdin(Stdio::piped());
    shell
}

fn spawn(
    mut command: Command,
    bounds: StopPolicy,
    sender: SyncSender<(Stream, Vec<u8>)>,
) -> io::Result<Box<dyn ChildWrapper>> {
    command.stdin(Stdio::null());
    #[cfg(unix)]
    match bounds {
        StopPolicy::None => {}
        StopPolicy::Until(_) => command = tied_to_the_tool(&command, None),
        StopPolicy::Limited(limits) => command = tied_to_the_tool(&command, limits.memory),
    }
    let out = pipe(Stream::Out, sender.clone())?;
    let err = if let StopPolicy::Limited(_) = bounds {
        out.try_clone()?
    } else {
        pipe(Stream::Err, sender)?
    };
    command.stdout(out).stderr(err);
    let mut command = CommandWrap::from(command);
    if !matches!(bounds, StopPolicy::None) {
        // A session, and not only a group: there a question at the terminal fails, and does not wait for ever.
        #[cfg(unix)]
        command.wrap(process_wrap::std::ProcessSession);
        #[cfg(windows)]
        command.wrap(process_wrap::std::JobObject);
    }
    command.spawn()
}

/// A pipe whose bytes arrive on `sender`.
fn pipe(stream: Stream, sender: SyncSender<(Stream, Vec<u8>)>) -> io::Result<io::PipeWriter> {
    let (mut reader, writer) = io::pipe()?;
    std::thread::spawn(move || {
        let mut buffer = vec![0; 1 << 16];
        while let Ok(count @ 1..) = reader.read(&mut buffer)
            && sender.send((stream, buffer[..count].to_vec())).is_ok()
        {}
    });
    Ok(writer)
}

/// Gathers what a program prints into whole lines, and measures it from when its build is over.
#[derive(Default)]
struct Lines {
    unfinished: [Vec<u8>; 2],
    started: Option<Instant>,
    bytes: usize,
}

impl Lines {
    fn add(&mut self, stream: Stream, bytes: &[u8], on_line: &mut impl FnMut(Stream, &str)) {
        let line = &mut self.unfinished[stream as usize];
        for &byte in bytes {
            line.push(byte);
            // Cargo's progress bar ends its lines with CR.
            if byte == b'\n' || (byte == b'\r' && stream == Stream::Err) {
                let text = String::from_utf8_lossy(line);
                if self.started.is_none() && events::ends_build(&text) {
                    self.started = Some(Instant::now());
                }
                on_line(stream, &text);
                line.clear();
            }
        }
        if self.started.is_some() {
            self.bytes += bytes.len();
        }
    }

    fn overrun(&self, bounds: StopPolicy) -> Option<ExitReason> {
        match bounds {
            StopPolicy::Until(is_over) if is_over() => Some(ExitReason::Cancelled),
            StopPolicy::Limited(_) if self.bytes > limits::RUN_OUTPUT => {
                Some(ExitReason::TooMuchOutput)
            }
            StopPolicy::Limited(own) if self.started?.elapsed() > own.time => {
                Some(ExitReason::TimedOut(own.time))
            }
            _ => None,
        }
    }
}

/// Runs a command, passing on its output in whole lines, line ends included.
pub fn run(
    command: Command,
    bounds: StopPolicy,
    mut on_line: impl FnMut(Stream, &str),
) -> Result<ExitReason> {
    let program = command.get_program().to_string_lossy().into_owned();
    let (sender, receiver) = mpsc::sync_channel(16);
    let mut child = spawn(command, bounds, sender).map_err(|cause| {
        error(format!("cannot run `{program}`: {cause}"))
            .help("check that it is installed and on the PATH")
    })?;
    let mut lines = Lines::default();
    let mut exit = None;
    let ending = loop {
        match (receiver.recv_timeout(Duration::from_millis(100)), exit) {
            (Ok((stream, bytes)), _) => lines.add(stream, &bytes, &mut on_line),
            // Once it has ended, one more quiet turn shows that all it printed has arrived.
            (Err(_), Some(ending)) => break ending,
            (Err(quiet), None) => {
                exit = match child.try_wait() {
                    Ok(None) => None,
                    Ok(Some(status)) if status.success() => Some(ExitReason::Success),
                    _ => Some(ExitReason::Failure),
                };
                if quiet == RecvTimeoutError::Disconnected {
                    std::thread::sleep(Duration::from_millis(2));
                }
            }
        }
        if let Some(overrun) = lines.overrun(bounds) {
            break overrun;
        }
    };
    if !matches!(bounds, StopPolicy::None) {
        let _ = child.kill();
    }
    for (stream, rest) in [Stream::Out, Stream::Err].into_iter().zip(lines.unfinished) {
        if !rest.is_empty() {
            on_line(stream, &String::from_utf8_lossy(&rest));
        }
    }
    Ok(ending)
}

/// The start and the end of a program's output, in a size fit to read.
pub fn abridge(text: &str) -> String {
    const HEAD: usize = 60;
    const TAIL: usize = 140;
    let count = text.lines().count();
    let mut kept = String::new();
    for (index, line) in text.lines().enumerate() {
        if index < HEAD || index + TAIL >= count {
            let shown = &line[..line.floor_char_boundary(1000)];
            kept.extend([shown, if shown.len() < line.len() { " ...\n" } else { "\n" }]);
        } else if index == HEAD {
            kept += &format!("... {} lines left out ...\n", count - HEAD - TAIL);
        }
    }
    kept
}
