//! A question about Rust in a chunk: put to rust-analyzer about the files, and answered about the chapters.

use std::sync::Arc;

use lsp_server::Request;
use lsp_types::request::{Completion, GotoDefinition, HoverRequest, References, Request as _};
use lsp_types::{
    CompletionItem, CompletionList, CompletionResponse, CompletionTextEdit, Hover, Location,
};
use serde_json::{Value, from_value, json};

use super::analyzer::Analyzer;
use super::documents;
use super::documents::Documents;
use super::draft::Draft;
use super::generated_files::{Cursor, File, Tangled};

/// It keeps the book as it was, since the typing goes on while rust-analyzer thinks.
pub struct Question {
    pub draft: Arc<Draft>,
    pub chapter: usize,
    pub offset: usize,
    pub request: Request,
}

impl Question {
    /// Tells whether it is about Rust in some file, and so has been asked.
    pub fn ask(&self, analyzer: &mut Analyzer) -> bool {
        let Some(cursor) = Cursor::new(&self.draft, self.chapter, self.offset) else {
            return false;
        };
        let Some((tangled, file, position)) = Tangled::holding(&self.draft.graph(), &cursor) else {
            return false;
        };
        // While one types in a chunk, its uses in other files need not follow each key.
        let is_same_block = analyzer.block.replace(cursor.part.id()) == Some(cursor.part.id());
        let mut unneeded = vec![];
        if is_same_block && self.request.method == Completion::METHOD {
            let other_uses =
                tangled.files[file + 1..].iter().filter(|own| own.find(&cursor).is_some());
            unneeded.extend(other_uses.map(|own| own.output.path));
        }
        analyzer.show(&tangled, &unneeded);
        let uri = documents::uri(&self.draft.project.root.join(tangled.files[file].output.path));
        let mut params = json!({ "textDocument": { "uri": uri }, "position": position });
        if let Some(context) = self.request.params.get("context") {
            params["context"] = context.clone();
        }
        analyzer.send(Request { params, ..self.request.clone() });
        true
    }

    pub fn answer(&self, result: Value, documents: &Documents) -> Option<Value> {
        let cursor = Cursor::new(&self.draft, self.chapter, self.offset)?;
        let (tangled, file, _) = Tangled::holding(&self.draft.graph(), &cursor)?;
        let file = &tangled.files[file];
        Some(match &*self.request.method {
            HoverRequest::METHOD => {
                let hover: Hover = from_value(result).ok()?;
                let span = hover.range.and_then(|range| file.span(range));
                json!(Hover { range: span.as_ref().map(documents::range), ..hover })
            }
            Completion::METHOD => {
                let (is_incomplete, items) = match from_value(result).ok()? {
                    CompletionResponse::Array(items) => (false, items),
                    CompletionResponse::List(list) => (list.is_incomplete, list.items),
                };
                let items = items.into_iter().filter_map(|item| completion(item, file, &cursor));
                json!(CompletionList { is_incomplete, items: items.collect() })
            }
            GotoDefinition::METHOD | References::METHOD => {
                let all = if result.is_array() { result } else { json!([result]) };
                let mut places = vec![];
                for place in from_value::<Vec<Location>>(all).ok()? {
                    let place = in_chapter(place, &tangled, documents);
                    places.extend(place.filter(|place| !places.contains(place)));
                }
                json!(places)
            }
            _ => result,
        })
    }
}

/// The item with its edits in the chapter; nothing unless all of them can be made there.
fn completion(mut item: CompletionItem, file: &File, cursor: &Cursor) -> Option<CompletionItem> {
    let Some(CompletionTextEdit::Edit(edit)) = &mut item.text_edit else { return None };
    for edit in item.additional_text_edits.iter_mut().flatten().chain([edit]) {
        *edit = file.edit(edit, cursor)?;
    }
    Some(CompletionItem { data: None, ..item })
}

/// A place in a file that is not the book's, such as one of std, stays as it is.
fn in_chapter(place: Location, tangled: &Tangled, documents: &Documents) -> Option<Location> {
    let path = documents.path(&place.uri);
    let Some(file) = tangled.files.iter().find(|file| Some(file.output.path) == path.as_deref())
    else {
        return Some(place);
    };
    // A module's place is its whole file, which starts with the opening comment.
    let span = file.span(place.range).unwrap_or_else(|| file.output.definition.span());
    Some(documents.location(&span))
}
