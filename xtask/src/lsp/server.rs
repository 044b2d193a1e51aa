//! The conversation with the editor: what it has open, what it has asked, and what it has been told.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::Duration;

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response, ResponseError};
use lsp_types::notification::{PublishDiagnostics, ShowMessage};
use lsp_types::{MessageType, PublishDiagnosticsParams, ShowMessageParams, Url};
use serde_json::{Value, from_value, json};
use tanglewood_core::project;
use tanglewood_core::util::diagnostic::{Diagnostic, Result};

use super::analyzer::Analyzer;
use super::documents::Documents;
use super::draft::Draft;
use super::generated_files::Tangled;
use super::requests::{Reply, refusal};
use super::rust_requests::Question;
use super::{Event, analyzer, diagnostics, notification, requests, save_checks, send};

pub struct Server {
    events: Sender<Event>,
    saves: Sender<save_checks::Save>,
    /// What the editor can do, once it has said.
    editor: Option<Value>,
    /// Nothing until a project is found.
    documents: Option<Documents>,
    /// Nothing if it must be read again.
    draft: Option<Arc<Draft>>,
    analyzer: Option<Analyzer>,
    /// It is started only once, so that one that keeps dying is reported only once.
    has_tried_analyzer: bool,
    questions: HashMap<RequestId, Question>,
    checked: Vec<Diagnostic>,
    published: diagnostics::Published,
    must_publish: bool,
    pub is_shut_down: bool,
}

impl Server {
    pub fn new(root: Option<PathBuf>, events: Sender<Event>) -> Self {
        Self {
            saves: save_checks::start(events.clone()),
            events,
            editor: None,
            documents: root.map(Documents::new),
            draft: None,
            analyzer: None,
            has_tried_analyzer: false,
            questions: HashMap::new(),
            checked: vec![],
            published: diagnostics::Published::new(),
            must_publish: false,
            is_shut_down: false,
        }
    }

    pub fn handle_client_message(&mut self, message: Message) {
        match message {
            Message::Request(request) => {
                let id = request.id.clone();
                if let Some(response_result) = self.request(request).transpose() {
                    send(Response { id, response_result });
                }
            }
            Message::Notification(news) => _ = self.handle_notification(news),
            Message::Response(_) => {}
        }
    }

    /// Gives nothing if rust-analyzer is to answer.
    fn request(&mut self, request: Request) -> std::result::Result<Option<Value>, ResponseError> {
        match &*request.method {
            "initialize" => {
                self.editor = Some(request.params["capabilities"].clone());
                if let Ok(folder) = from_value(request.params["rootUri"].clone()) {
                    self.find_project(&folder);
                }
                let info = json!({ "name": "tanglewood", "version": env!("CARGO_PKG_VERSION") });
                return Ok(Some(
                    json!({ "capabilities": requests::capabilities(), "serverInfo": info }),
                ));
            }
            _ if self.editor.is_none() => {
                return Err(refusal(ErrorCode::ServerNotInitialized, "send `initialize` first"));
            }
            "shutdown" => {
                self.is_shut_down = true;
                self.end_analyzer();
                return Ok(Some(Value::Null));
            }
            method if !requests::METHODS.contains(&method) => {
                return Err(refusal(ErrorCode::MethodNotFound, method));
            }
            _ => {}
        }
        let (Some(Ok(draft)), Some(documents)) = (self.draft(), &self.documents) else {
            return Ok(Some(Value::Null));
        };
        let question = match requests::reply(&request, &draft, documents)? {
            Reply::Ready(answer) => return Ok(Some(answer)),
            Reply::ForRust { chapter, offset } => Question { draft, chapter, offset, request },
        };
        if !self.analyzer.as_mut().is_some_and(|analyzer| question.ask(analyzer)) {
            return Ok(Some(Value::Null));
        }
        self.questions.insert(question.request.id.clone(), question);
        Ok(None)
    }

    fn handle_notification(&mut self, news: Notification) -> Option<()> {
        if news.method == "$/cancelRequest" {
            let id: RequestId = from_value(news.params["id"].clone()).ok()?;
            self.questions.remove(&id)?;
            send(Response::new_err(id, ErrorCode::RequestCanceled as i32, "cancelled".into()));
            self.analyzer.as_mut()?.send(news);
            return Some(());
        }
        let document = &news.params["textDocument"];
        let uri: Url = from_value(document["uri"].clone()).ok()?;
        self.find_project(&uri);
        let documents = self.documents.as_mut()?;
        match &*news.method {
            "textDocument/didOpen" => documents.set(uri, document["text"].as_str()?),
            "textDocument/didChange" => {
                let last = news.params["contentChanges"].as_array()?.last()?;
                let path = documents.path(&uri)?;
                documents.set(uri, last["text"].as_str()?);
                // A question or a check may still hold the draft, and then the book is read afresh.
                let draft = self.draft.take().and_then(Arc::into_inner);
                self.draft = draft.and_then(|own| own.revised(documents, &path)).map(Arc::new);
                self.must_publish = true;
                return Some(());
            }
            "textDocument/didClose" => documents.close(&uri),
            "textDocument/didSave" => {
                let path = documents.path(&uri)?;
                let draft = self.draft()?.ok()?;
                let chapter = draft.position(&path)?;
                return self.saves.send((draft, chapter)).ok();
            }
            _ => return None,
        }
        (self.draft, self.must_publish) = (None, true);
        Some(())
    }

    fn find_project(&mut self, uri: &Url) {
        if self.documents.is_none() {
            let root = uri.to_file_path().ok().and_then(|path| project::root_above(&path));
            self.documents = root.map(Documents::new);
        }
    }

    /// The book as it is now; nothing outside a project.
    fn draft(&mut self) -> Option<Result<Arc<Draft>>> {
        if let Some(draft) = self.draft.as_ref().filter(|draft| !draft.is_stale()) {
            return Some(Ok(draft.clone()));
        }
        let draft = Draft::read(self.documents.as_ref()?).map(Arc::new);
        (self.draft, self.must_publish) = (draft.as_ref().ok().cloned(), true);
        if let Ok(draft) = &draft {
            self.start_analyzer(draft);
        }
        Some(draft)
    }

    fn start_analyzer(&mut self, draft: &Draft) {
        let Some(editor) = self.editor.as_ref().filter(|_| !self.has_tried_analyzer) else {
            return;
        };
        let tangled = Tangled::new(&draft.graph());
        if tangled.files.is_empty() {
            return;
        }
        self.has_tried_analyzer = true;
        match Analyzer::start(&draft.project.root, &tangled, editor, self.events.clone()) {
            Ok(analyzer) => self.analyzer = Some(analyzer),
            Err(cause) => do_without_analyzer(&format!("cannot be started ({cause})")),
        }
    }

    fn end_analyzer(&mut self) {
        self.analyzer = None;
        for (id, _) in self.questions.drain() {
            send(Response::new_ok(id, Value::Null));
        }
    }

    pub fn handle_analyzer_message(&mut self, message: Option<Message>) {
        let (Some(analyzer), Some(documents)) = (&mut self.analyzer, &self.documents) else {
            return;
        };
        match message {
            None => {
                do_without_analyzer("has stopped");
                self.end_analyzer();
            }
            Some(Message::Response(Response { id, response_result })) => {
                analyzer.has_answered(&id);
                if let Some(question) = self.questions.remove(&id) {
                    let answer = |result| question.answer(result, documents).unwrap_or_default();
                    send(Response { id, response_result: response_result.map(answer) });
                }
            }
            Some(Message::Request(request)) => {
                analyzer.send(Response::new_ok(request.id.clone(), Value::Null));
                if request.method == "window/workDoneProgress/create" {
                    send(request);
                }
            }
            // Its diagnostics are about files that the editor does not have as it has them.
            Some(Message::Notification(news)) => {
                if matches!(&*news.method, "$/progress" | "window/showMessage") {
                    send(news);
                }
            }
        }
    }

    pub fn take_checked(&mut self, found: Vec<Diagnostic>) {
        (self.checked, self.must_publish) = (found, true);
    }

    /// How long diagnostics wait for another message. They should not slow an answer that is on its way.
    pub fn debounce(&self) -> Duration {
        Duration::from_millis(if self.questions.is_empty() { 2 } else { 200 })
    }

    /// Tells the editor of each file whose diagnostics have changed.
    pub fn publish(&mut self) {
        if !self.must_publish || self.is_shut_down {
            return;
        }
        let mut all = match self.draft() {
            Some(Ok(draft)) => {
                for chapter in draft.chapters() {
                    diagnostics::follow(&mut self.checked, &chapter.source);
                }
                draft.diagnostics()
            }
            Some(Err(failure)) => failure.diagnostics().iter().cloned().collect(),
            None => vec![],
        };
        self.must_publish = false;
        let Some(documents) = &self.documents else { return };
        all.extend(self.checked.iter().cloned());
        let mut now = diagnostics::convert(&all, documents);
        for path in self.published.keys() {
            now.entry(path.clone()).or_default();
        }
        for (path, list) in &now {
            if self.published.get(path) != Some(list) {
                let params = PublishDiagnosticsParams::new(documents.uri(path), list.clone(), None);
                send(notification::<PublishDiagnostics>(params));
            }
        }
        self.published = now;
    }
}

fn do_without_analyzer(what: &str) {
    let message = format!(
        "rust-analyzer {what}, so there is no help with the Rust in chunks; all else works. To install \
         it, run `rustup component add rust-analyzer rust-src`, or set {}. Then restart this server.",
        analyzer::VARIABLE
    );
    send(notification::<ShowMessage>(ShowMessageParams { typ: MessageType::WARNING, message }));
}
