//! The language server: what an editor can know of a chapter while it is being written.

mod analyzer;
mod compiler;
mod documents;
mod draft;
mod faults;
mod fences;
mod names;
mod outline;
mod requests;
mod rust;
mod server;
mod tangled;

use std::io::BufRead;
use std::path::PathBuf;
use std::sync::mpsc::{self, Sender};

use lsp_server::{Message, Notification};
use server::Server;
use tanglewood_core::text::diagnostic::Diagnostic;

/// All that the server reacts to comes through one queue.
enum Event {
    /// From the editor; nothing once it has gone.
    Editor(Option<Message>),
    /// The same from rust-analyzer.
    Analyzer(Option<Message>),
    /// What the checks after a save have found so far.
    Checked(Vec<Diagnostic>),
}

/// Serves until the editor has done. Tells whether it took its leave as the protocol asks.
pub fn serve(root: Option<PathBuf>) -> bool {
    let (sender, events) = mpsc::channel();
    listen(std::io::BufReader::new(std::io::stdin()), sender.clone(), Event::Editor);
    let mut server = Server::new(root, sender);
    loop {
        // Diagnostics wait for a lull, so that a burst of keys costs one round of them.
        let event = events.recv_timeout(server.lull()).or_else(|_| {
            server.publish();
            events.recv()
        });
        match event {
            Ok(Event::Editor(Some(Message::Notification(own)))) if own.method == "exit" => break,
            Ok(Event::Editor(None)) | Err(_) => break,
            Ok(Event::Editor(Some(message))) => server.hear_editor(message),
            Ok(Event::Analyzer(message)) => server.hear_analyzer(message),
            Ok(Event::Checked(found)) => server.take_checked(found),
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

/// Writes to the editor. If it has gone, its other stream says so.
fn send(message: impl Into<Message>) {
    let _ = message.into().write(&mut std::io::stdout().lock());
}

fn notification<N: lsp_types::notification::Notification>(params: N::Params) -> Notification {
    Notification::new(N::METHOD.to_owned(), params)
}
