//! The requests that the book can answer by itself.

use lsp_server::{ErrorCode, Request, ResponseError};
use lsp_types::request::{
    Completion, DocumentSymbolRequest, GotoDefinition, HoverRequest, PrepareRenameRequest,
    References, Rename, Request as _, SignatureHelpRequest, WorkspaceSymbolRequest,
};
use lsp_types::{DocumentSymbolParams, TextDocumentPositionParams, WorkspaceSymbolParams};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::chunk_names::Role;
use super::documents::Documents;
use super::draft::Draft;
use super::{chunk_names, documents, outline};

pub const METHODS: [&str; 9] = [
    Completion::METHOD,
    DocumentSymbolRequest::METHOD,
    GotoDefinition::METHOD,
    HoverRequest::METHOD,
    PrepareRenameRequest::METHOD,
    References::METHOD,
    Rename::METHOD,
    SignatureHelpRequest::METHOD,
    WorkspaceSymbolRequest::METHOD,
];

/// What the server tells the editor that it can do.
pub fn capabilities() -> Value {
    json!({
        "textDocumentSync": { "openClose": true, "change": lsp_types::TextDocumentSyncKind::FULL, "save": true },
        "completionProvider": { "triggerCharacters": ["<", ".", ":"] },
        "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
        "renameProvider": { "prepareProvider": true },
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "documentSymbolProvider": true,
        "workspaceSymbolProvider": true,
    })
}

pub enum Reply {
    Ready(Value),
    /// It is not about a chunk's name, so it may be about the Rust at this place.
    ForRust {
        chapter: usize,
        offset: usize,
    },
}

pub fn refusal(code: ErrorCode, message: impl ToString) -> ResponseError {
    ResponseError { code: code as i32, message: message.to_string(), data: None }
}

fn params<P: DeserializeOwned>(request: &Request) -> Result<P, ResponseError> {
    P::deserialize(&request.params).map_err(|cause| refusal(ErrorCode::InvalidParams, cause))
}

pub fn reply(
    request: &Request,
    draft: &Draft,
    documents: &Documents,
) -> Result<Reply, ResponseError> {
    let (method, chapters) = (&*request.method, draft.chapters());
    if method == WorkspaceSymbolRequest::METHOD {
        let query = params::<WorkspaceSymbolParams>(request)?.query;
        return Ok(Reply::Ready(json!(outline::search(chapters, &query, documents))));
    }
    let uri = params::<DocumentSymbolParams>(request)?.text_document.uri;
    let Some(index) = documents.path(&uri).and_then(|path| draft.position(&path)) else {
        return Ok(Reply::Ready(Value::Null));
    };
    let chapter = &chapters[index];
    if method == DocumentSymbolRequest::METHOD {
        return Ok(Reply::Ready(json!(outline::of(chapter))));
    }
    let position = params::<TextDocumentPositionParams>(request)?.position;
    let offset = documents::offset(&chapter.source, position);
    let context = &request.params["context"];
    let for_rust = Reply::ForRust { chapter: index, offset };

    let answer = match (method, chunk_names::at(index, chapter, offset)) {
        (Completion::METHOD, _) => match chunk_names::complete(chapter, offset, &draft.graph()) {
            None if context["triggerCharacter"] != "<" => return Ok(for_rust),
            items => json!(items),
        },
        (HoverRequest::METHOD, Some(name)) => json!(name.hover(&draft.graph())),
        (GotoDefinition::METHOD, Some(name)) => {
            json!(name.meaning(&draft.graph()).first().map(|part| documents.location(&part.span())))
        }
        (References::METHOD, Some(name)) => {
            let mut all = chunk_names::everywhere(chapters, &name.name);
            all.retain(|own| {
                context["includeDeclaration"] != false || !matches!(own.role, Role::Header)
            });
            all.iter().map(|own| json!(documents.location(&own.span))).collect()
        }
        (PrepareRenameRequest::METHOD, Some(name)) => json!(documents::range(&name.span)),
        (Rename::METHOD, Some(name)) => {
            let new = params::<lsp_types::RenameParams>(request)?.new_name;
            let edit = name.rename(&new, chapters, &draft.graph(), documents);
            json!(edit.map_err(|why| refusal(ErrorCode::RequestFailed, why))?)
        }
        (PrepareRenameRequest::METHOD | Rename::METHOD, None) => {
            let why =
                "only a chunk can be renamed here; rename Rust in the tangled files, and stitch";
            return Err(refusal(ErrorCode::RequestFailed, why));
        }
        _ => return Ok(for_rust),
    };
    Ok(Reply::Ready(answer))
}
