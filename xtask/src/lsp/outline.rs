//! A chapter's headings and chunks as a tree, and the search for chunks across the book.

use lsp_types::{DocumentSymbol, OneOf, SymbolKind, WorkspaceSymbol};
use tanglewood_core::literate::parse::{Chapter, Operator, Part, Role};
use tanglewood_core::util::source::Span;

use super::documents;
use super::documents::Documents;

/// Deeper than any heading.
const CHUNK_LEVEL: usize = 7;

fn kind(part: &Part) -> SymbolKind {
    if part.file().is_some() { SymbolKind::FILE } else { SymbolKind::FUNCTION }
}

fn detail(part: &Part) -> Option<&'static str> {
    match part.operator {
        _ if part.role == Role::Override => Some("in an exercise"),
        Operator::Defines => None,
        Operator::Adds => Some("added to"),
        Operator::Revises => Some("revised"),
    }
}

fn symbol(name: &str, kind: SymbolKind, whole: &Span, own: &Span) -> DocumentSymbol {
    #[expect(deprecated, reason = "the type has no constructor that leaves the field out")]
    DocumentSymbol {
        // Editors refuse an empty name.
        name: if name.trim().is_empty() { "#" } else { name }.to_owned(),
        detail: None,
        kind,
        tags: None,
        deprecated: None,
        range: documents::range(whole),
        selection_range: documents::range(own),
        children: None,
    }
}

pub fn of(chapter: &Chapter) -> Vec<DocumentSymbol> {
    let (source, headings) = (&chapter.source, &chapter.prose.headings);
    let mut flat = vec![];
    for (at, heading) in headings.iter().enumerate() {
        let next = headings[at + 1..].iter().find(|next| next.level <= heading.level);
        let end = next.map_or(source.text.len(), |next| next.title.range.start);
        let own = source.span(heading.title.range.clone());
        let whole = source.span(own.range.start..end);
        flat.push((heading.level, symbol(&heading.title.text, SymbolKind::STRING, &whole, &own)));
    }
    for part in &chapter.parts {
        let symbol = symbol(&part.name, kind(part), &part.fence.span, &part.span());
        let detail = detail(part).map(str::to_owned);
        flat.push((CHUNK_LEVEL, DocumentSymbol { detail, ..symbol }));
    }
    flat.sort_by_key(|(_, symbol)| symbol.range.start);
    nest(&mut flat.into_iter().peekable(), 0)
}

type Flat = std::iter::Peekable<std::vec::IntoIter<(usize, DocumentSymbol)>>;

fn nest(flat: &mut Flat, above: usize) -> Vec<DocumentSymbol> {
    let mut symbols = vec![];
    while let Some((level, symbol)) = flat.next_if(|&(level, _)| level > above) {
        symbols.push(DocumentSymbol { children: Some(nest(flat, level)), ..symbol });
    }
    symbols
}

/// Each version of each chunk whose name has the letters of `query`, in their order.
pub fn search(chapters: &[Chapter], query: &str, documents: &Documents) -> Vec<WorkspaceSymbol> {
    let query = query.to_lowercase();
    let mut found = vec![];
    for chapter in chapters {
        for part in &chapter.parts {
            let name = part.name.to_lowercase();
            let mut letters = name.chars();
            let is_version = part.operator != Operator::Adds && part.role != Role::Override;
            if is_version && query.chars().all(|wanted| letters.any(|own| own == wanted)) {
                found.push(WorkspaceSymbol {
                    name: part.name.clone(),
                    kind: kind(part),
                    tags: None,
                    container_name: Some(chapter.entry.title.clone()),
                    location: OneOf::Left(documents.location(&part.span())),
                    data: None,
                });
            }
        }
    }
    found
}
