//! Just enough of an editor to drive a language server over its streams.

use std::collections::HashMap;
use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use lsp_server::{Message, Notification, Request};
use lsp_types::Url;
use serde_json::{Value, json};

/// Long enough that only a test that hangs reaches it.
const TIMEOUT: Duration = Duration::from_secs(240);

pub struct Client {
    pub child: Child,
    root: PathBuf,
    messages: Receiver<Message>,
    next_id: i32,
    texts: HashMap<String, String>,
    diagnostics: HashMap<Value, Vec<Value>>,
    /// What the server has asked to be shown.
    pub shown: Vec<String>,
}

impl Client {
    pub fn start(mut server: Command, root: &Path) -> Self {
        let mut child = server.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut stream = BufReader::new(child.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            while let Ok(Some(message)) = Message::read(&mut stream) {
                let _ = sender.send(message);
            }
        });
        let (root, texts, diagnostics) = (root.to_owned(), HashMap::new(), HashMap::new());
        let mut client =
            Self { child, root, messages, next_id: 0, texts, diagnostics, shown: vec![] };
        let options = json!({ "checkOnSave": false });
        let params = json!({ "rootUri": client.uri(""), "capabilities": {}, "initializationOptions": options });
        client.request("initialize", params).unwrap();
        client.notify("initialized", json!({}));
        client
    }

    /// Spelt as VS Code spells it, which on Windows is `file:///c%3A/…`.
    pub fn uri(&self, path: &str) -> Value {
        let uri = Url::from_file_path(self.root.join(path)).unwrap();
        let (drive, rest) = uri.path().split_at(3);
        let drive =
            if cfg!(windows) { drive.to_lowercase().replace(':', "%3A") } else { drive.into() };
        format!("file://{drive}{rest}").into()
    }

    fn send(&mut self, message: impl Into<Message>) {
        message.into().write(self.child.stdin.as_mut().unwrap()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(Notification::new(method.into(), params));
    }

    /// Waits for the next message, records any diagnostics in it, and returns it.
    fn receive(&mut self) -> Message {
        let message = self.messages.recv_timeout(TIMEOUT).expect("the server fell silent");
        if let Message::Notification(Notification { method, params }) = &message {
            if method == "window/showMessage" {
                self.shown.push(params["message"].to_string());
            } else if let Some(list) = params["diagnostics"].as_array() {
                self.diagnostics.insert(params["uri"].clone(), list.clone());
            }
        }
        message
    }

    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, String> {
        self.next_id += 1;
        self.send(Request::new(self.next_id.into(), method.into(), params));
        loop {
            if let Message::Response(response) = self.receive() {
                assert_eq!(response.id, self.next_id.into());
                return response.response_result.map_err(|error| error.message);
            }
        }
    }

    /// Opens a file with this text, or changes it to that.
    pub fn type_in(&mut self, path: &str, text: &str) {
        self.next_id += 1;
        let mut document = json!({ "uri": self.uri(path), "version": self.next_id });
        if self.texts.insert(path.into(), text.into()).is_some() {
            let params = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
            self.notify("textDocument/didChange", params);
        } else {
            (document["text"], document["languageId"]) = (text.into(), "markdown".into());
            self.notify("textDocument/didOpen", json!({ "textDocument": document }));
        }
    }

    /// The parameters for a request at a cursor. `around` is text of an open file, with `|` at the cursor.
    pub fn place(&self, path: &str, around: &str) -> Value {
        let text = &self.texts[path];
        let start = text.find(&around.replace('|', "")).unwrap_or_else(|| panic!("no {around:?}"));
        let before = &text[..start + around.find('|').unwrap()];
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let position = json!({ "line": before.matches('\n').count(), "character": column });
        json!({ "textDocument": { "uri": self.uri(path) }, "position": position })
    }

    /// Repeats a request until the response is not empty, which it is while rust-analyzer loads.
    pub fn ask(&mut self, method: &str, path: &str, around: &str) -> Value {
        let start = Instant::now();
        let mut params = self.place(path, around);
        if method == "references" {
            params["context"] = json!({ "includeDeclaration": true });
        }
        loop {
            let answer = self.request(&format!("textDocument/{method}"), params.clone());
            match answer.unwrap_or_default() {
                Value::Null => {}
                answer if answer == json!([]) || answer["items"] == json!([]) => {}
                answer => return answer,
            }
            assert!(start.elapsed() < TIMEOUT, "no answer to {method} at {around:?}");
            std::thread::sleep(Duration::from_millis(100));
        }
    }

    /// Waits until a file's diagnostics are as wanted.
    pub fn diagnostics(&mut self, path: &str, are_wanted: impl Fn(&[Value]) -> bool) -> Vec<Value> {
        loop {
            let list = self.diagnostics.get(&self.uri(path)).cloned().unwrap_or_default();
            if are_wanted(&list) {
                return list;
            }
            self.receive();
        }
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        // Waiting closes its input, which is how a server learns that the editor has gone.
        let _ = self.child.wait();
    }
}
