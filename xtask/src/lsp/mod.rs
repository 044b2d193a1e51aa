//! The language server: what an editor can know of a chapter while it is being written.

mod analyzer;
mod chunk_names;
mod diagnostics;
mod documents;
mod draft;
mod generated_files;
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
        let event = events.recv_timeout(server.debounce()).or_else(|_| {
            server.publish();
            events.recv()
        });
        match event {
            Ok(Event::Editor(Some(Message::Notification(own)))) if own.method == "exit" => break,
            Ok(Event::Editor(None)) | Err(_) => break,
            Ok(Event::Editor(Some(message))) => server.handle_client_message(message),
            Ok(Event::Analyzer(message)) => server.handle_analyzer_message(message),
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
