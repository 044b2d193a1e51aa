//! The language server, which an editor starts as `tanglewood lsp`.
//!
//! 1. [`server`] takes each message from the editor. [`documents`] holds the text of the open files.
//! 2. [`draft`] parses the book with that text, and its errors are published at once.
//! 3. [`requests`] answers requests about chunks. [`rust_requests`] passes those about Rust to
//!    rust-analyzer, which runs as a child process.
//! 4. After a save, [`save_checks`] runs the slower checks and the compiler on another thread.

mod analyzer;
mod chunk_names;
mod diagnostics;
mod documents;
mod draft;
mod generated_files;
mod notifications;
mod outline;
mod requests;
mod rust_requests;
mod save_checks;
mod server;
mod unclosed_fences;

use std::io::BufRead;
use std::path::PathBuf;
use std::sync::mpsc;
use std::sync::mpsc::Sender;

use lsp_server::{Message, Notification};
use tanglewood_core::util::diagnostic::Diagnostic;

use self::server::Server;

/// Everything that the server reacts to. Events arrive through one queue, so the server needs no lock.
enum Event {
    /// A message from the editor, or `None` when its stream has ended.
    Client(Option<Message>),
    /// A message from rust-analyzer, or `None` when its stream has ended.
    Analyzer(Option<Message>),
    /// What the checks after a save found.
    Checked(Vec<Diagnostic>),
}

/// Runs until the editor exits. Returns whether the editor sent `shutdown` first, as the protocol asks.
pub fn serve(root: Option<PathBuf>) -> bool {
    let (sender, events) = mpsc::channel();
    listen(std::io::BufReader::new(std::io::stdin()), sender.clone(), Event::Client);
    let mut server = Server::new(root, sender);
    loop {
        // Diagnostics are published only when no message has come for a moment, so that a burst of
        // keys computes them once.
        let event = events.recv_timeout(server.debounce()).or_else(|_| {
            server.publish();
            events.recv()
        });
        match event {
            Ok(Event::Client(Some(Message::Notification(notification))))
                if notification.method == "exit" =>
            {
                break;
            }
            Ok(Event::Client(None)) | Err(_) => break,
            Ok(Event::Client(Some(message))) => server.handle_client_message(message),
            Ok(Event::Analyzer(message)) => server.handle_analyzer_message(message),
            Ok(Event::Checked(diagnostics)) => server.set_save_diagnostics(diagnostics),
        }
    }
    server.is_shut_down
}

fn listen(
    mut stream: impl BufRead + Send + 'static,
    events: Sender<Event>,
    wrap: fn(Option<Message>) -> Event,
) {
    std::thread::spawn(move || {
        while let Ok(Some(message)) = Message::read(&mut stream) {
            let _ = events.send(wrap(Some(message)));
        }
        let _ = events.send(wrap(None));
    });
}

/// Writes to the editor. An error means that the editor has gone, which the reader notices too.
fn send(message: impl Into<Message>) {
    let _ = message.into().write(&mut std::io::stdout().lock());
}

fn notify<N: lsp_types::notification::Notification>(params: N::Params) {
    send(Notification::new(N::METHOD.to_owned(), params));
}
