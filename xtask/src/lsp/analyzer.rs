//! rust-analyzer as a child, which sees the tangled texts as unsaved documents.

use std::collections::{BTreeSet, HashMap};
use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::sync::mpsc::Sender;

use lsp_server::{Message, Notification, Request, RequestId};
use serde_json::{Value, json};
use tanglewood_core::cargo::manifest;
use tanglewood_core::cargo::packages::PackageIndex;
use tanglewood_core::literate::BookPos;

use super::generated_files::Tangled;
use super::{Event, documents, listen};

pub const VARIABLE: &str = "TANGLEWOOD_RUST_ANALYZER";

/// Every other request keeps the id that the editor gave it.
const GREETING: &str = "tanglewood/initialize";

pub struct Analyzer {
    child: Child,
    root: PathBuf,
    /// Through a thread, so that a child that has stopped reading cannot stop the server.
    input: Sender<Message>,
    /// What must wait until it has answered the greeting.
    held: Option<Vec<Message>>,
    /// What it has for each file.
    texts: HashMap<String, String>,
    version: i32,
    /// The block that it was last asked about.
    pub block: Option<BookPos>,
}

impl Analyzer {
    /// `editor` is what the editor said that it can do.
    pub fn start(
        root: &Path,
        tangled: &Tangled,
        editor: &Value,
        events: Sender<Event>,
    ) -> std::io::Result<Self> {
        let program = std::env::var_os(VARIABLE).filter(|own| !own.is_empty());
        let mut command = Command::new(program.unwrap_or("rust-analyzer".into()));
        command.current_dir(root).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn()?;
        let mut stream = child.stdin.take().expect("it is piped");
        listen(BufReader::new(child.stdout.take().expect("it is piped")), events, Event::Analyzer);
        let (input, messages) = mpsc::channel::<Message>();
        std::thread::spawn(move || messages.iter().try_for_each(|own| own.write(&mut stream)));

        let params = json!({
            "processId": std::process::id(),
            "rootUri": documents::uri(root),
            "capabilities": capabilities(editor),
            "initializationOptions": {
                "checkOnSave": false,
                // It would look through every open file after each key, and nobody would hear of it.
                "diagnostics": { "enable": false },
                "linkedProjects": manifests(root, tangled),
            },
        });
        let _ = input
            .send(Request::new(GREETING.to_owned().into(), "initialize".into(), params).into());
        let held = Some(vec![Notification::new("initialized".into(), json!({})).into()]);
        let mut own = Self {
            child,
            root: root.to_owned(),
            input,
            held,
            texts: HashMap::new(),
            version: 0,
            block: None,
        };
        own.show(tangled, &[]);
        Ok(own)
    }

    pub fn send(&mut self, message: impl Into<Message>) {
        match &mut self.held {
            Some(held) => held.push(message.into()),
            None => _ = self.input.send(message.into()),
        }
    }

    /// Takes note that it has answered a request.
    pub fn has_answered(&mut self, id: &RequestId) {
        if *id == GREETING.to_owned().into() {
            for message in self.held.take().unwrap_or_default() {
                self.send(message);
            }
        }
    }

    /// Brings its documents to this state. A file that the state lacks is empty, whatever is on disk.
    /// Those at the paths `unneeded` may stay as they are.
    pub fn show(&mut self, tangled: &Tangled, unneeded: &[&str]) {
        let mut wanted: HashMap<String, &str> =
            self.texts.keys().map(|path| (path.clone(), "")).collect();
        wanted.extend(
            tangled.files.iter().map(|file| (file.output.path.to_owned(), &*file.text.text)),
        );
        self.version += 1;
        for (path, text) in wanted {
            let known = self.texts.get(&path);
            if known.is_some_and(|known| known == text || unneeded.contains(&&*path)) {
                continue;
            }
            let (uri, version) = (documents::uri(&self.root.join(&path)), self.version);
            let (method, params) = if known.is_some() {
                let document = json!({ "uri": uri, "version": version });
                (
                    "didChange",
                    json!({ "textDocument": document, "contentChanges": [{ "text": text }] }),
                )
            } else {
                let document =
                    json!({ "uri": uri, "version": version, "languageId": "rust", "text": text });
                ("didOpen", json!({ "textDocument": document }))
            };
            self.send(Notification::new(format!("textDocument/{method}"), params));
            self.texts.insert(path, text.to_owned());
        }
    }
}

impl Drop for Analyzer {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Only what changes how an answer is worded. With more, it would answer in forms that are not mapped.
fn capabilities(editor: &Value) -> Value {
    let document = &editor["textDocument"];
    let item = &document["completion"]["completionItem"];
    json!({
        "window": { "workDoneProgress": editor["window"]["workDoneProgress"] },
        "textDocument": {
            "hover": document["hover"],
            "signatureHelp": document["signatureHelp"],
            "completion": { "completionItem": {
                "snippetSupport": item["snippetSupport"],
                "documentationFormat": item["documentationFormat"],
                "labelDetailsSupport": item["labelDetailsSupport"],
            } },
        },
    })
}

/// By itself it looks only one folder down.
fn manifests(root: &Path, tangled: &Tangled) -> BTreeSet<PathBuf> {
    let folders = tangled
        .files
        .iter()
        .map(|file| PackageIndex::on_disk(root).owner_or_root(file.output.path));
    folders.map(|folder| folder.join(manifest::FILE)).filter(|file| file.is_file()).collect()
}
