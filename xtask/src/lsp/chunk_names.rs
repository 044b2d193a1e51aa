//! Chunks' names: where they stand, what they mean there, completing them and renaming them.

use std::collections::HashMap;
use std::ops::Range;

use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionTextEdit, Hover, HoverContents, MarkupContent,
    MarkupKind, TextEdit, WorkspaceEdit,
};
use tanglewood_core::literate::graph::ChunkGraph;
use tanglewood_core::literate::parse::{
    Chapter, EmbedKind, Part, normalize_name, split_substitutions,
};
use tanglewood_core::literate::{BookPos, parse};
use tanglewood_core::util::diagnostic::Diagnostics;
use tanglewood_core::util::limits;
use tanglewood_core::util::source::Span;

use super::documents;
use super::documents::Documents;

const HOVER_LINES: usize = 60;

/// A chunk's name, somewhere in a chapter.
pub struct Name<'a> {
    pub name: String,
    /// Without its brackets or substitutions.
    pub span: Span,
    pub role: Role<'a>,
    /// The position of its chapter.
    chapter: usize,
}

#[derive(Clone, Copy)]
pub enum Role<'a> {
    Header,
    /// In the code of this part.
    Reference(&'a Part),
    /// In prose, in a caption, or as the subject of a listing.
    Mention,
    /// In a block of messages.
    Quotation,
}

/// In no order. `index` is the chapter's position.
pub fn all_in(index: usize, chapter: &Chapter) -> Vec<Name<'_>> {
    let source = &chapter.source;
    let mut names = vec![];
    // The source text of a mention that is wrapped in a quote includes the quote's `>`, so
    // such a name comes from the parser.
    let mut add = |within: Range<usize>, role, parsed_name: Option<String>| {
        let text = &source.text[within.clone()];
        let start = text.find("<<")? + 2;
        let written = split_substitutions(text.get(start..text.rfind(">>")?)?)[0];
        let start = within.start + start + written.len() - written.trim_start().len();
        let span = source.span(start..start + written.trim().len());
        let name = parsed_name.unwrap_or_else(|| normalize_name(written));
        names.push(Name { name, span, role, chapter: index });
        Some(())
    };
    for part in &chapter.parts {
        add(part.span().range, Role::Header, None);
    }
    for part in chapter.parts.iter().chain(&chapter.examples) {
        for (row, _) in part.references() {
            add(row.span(source).range, Role::Reference(part), None);
        }
    }
    for code in &chapter.prose.inline_code {
        if let Some(name) = parse::mentioned_chunk(&code.text) {
            add(code.range.clone(), Role::Mention, Some(name));
        }
    }
    for embed in &chapter.embeds {
        if embed.kind == EmbedKind::Listing {
            add(embed.fence.opening().range, Role::Mention, None);
        } else if embed.kind == EmbedKind::Messages {
            for row in &embed.fence.rows {
                add(row.span(source).range, Role::Quotation, None);
            }
        }
    }
    names
}

pub fn at(index: usize, chapter: &Chapter, offset: usize) -> Option<Name<'_>> {
    // The brackets count as part of it.
    let holds =
        |name: &Name| (name.span.range.start - 2..name.span.range.end + 2).contains(&offset);
    all_in(index, chapter).into_iter().find(holds)
}

/// Every place that has this name, in reading order.
pub fn everywhere<'a>(chapters: &'a [Chapter], name: &str) -> Vec<Name<'a>> {
    let all = chapters.iter().enumerate().flat_map(|(index, chapter)| all_in(index, chapter));
    let mut found: Vec<Name> = all.filter(|own| own.name == name).collect();
    found.sort_by_key(|own| (own.chapter, own.span.range.start));
    found
}

/// Reports each mention of a chunk that the book does not have.
pub fn check_mentions(chapters: &[Chapter], graph: &ChunkGraph, diagnostics: &mut Diagnostics) {
    for (index, chapter) in chapters.iter().enumerate() {
        for name in all_in(index, chapter).iter().filter(|own| matches!(own.role, Role::Mention)) {
            graph.find_or_report(&name.name, || name.span.clone(), diagnostics);
        }
    }
}

impl Name<'_> {
    /// The parts of the version that is in force here.
    pub fn meaning<'w, 'a>(&self, graph: &'w ChunkGraph<'a>) -> &'w [&'a Part] {
        match self.role {
            Role::Reference(from)
                if from.refers_to_previous_version(&self.name)
                    && from.role != parse::Role::Override =>
            {
                graph.resolve(&self.name, Some(from))
            }
            _ => {
                let history = graph.history(&self.name);
                let row = self.span.source.row_at(self.span.range.start);
                history.version(history.version_index_at(BookPos { chapter: self.chapter, row }))
            }
        }
    }

    pub fn hover(&self, graph: &ChunkGraph) -> Option<Hover> {
        let parts = self.meaning(graph);
        let (first, last) = (parts.first()?, parts.last()?);
        let mut lines: Vec<&str> =
            parts.iter().flat_map(|part| &part.lines).map(|line| &*line.row.text).collect();
        if lines.len() > HOVER_LINES {
            lines.splice(HOVER_LINES.., ["…"]);
        }
        let code = lines.join("\n");
        let longest = code.split(|letter| letter != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(3.max(longest + 1));
        let place = |part: &Part| format!("`{}:{}`", part.source().path, part.header.number + 1);
        let language = first.fence.options.language.as_str();
        let mut value = format!("{fence}{language}\n{code}\n{fence}\n\nFrom {}.", place(first));
        if let Some(next) =
            graph.history(&self.name).parts().iter().find(|own| own.id() > last.id())
        {
            value += &format!(" Revised at {}.", place(next));
        }
        let contents = HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value });
        Some(Hover { contents, range: Some(documents::range(&self.span)) })
    }

    /// Fails with the reason why `new` will not do.
    pub fn rename(
        &self,
        new: &str,
        chapters: &[Chapter],
        graph: &ChunkGraph,
        documents: &Documents,
    ) -> Result<WorkspaceEdit, String> {
        let new = normalize_name(new);
        let is_marked = ["<<", ">>", "`"].iter().any(|mark| new.contains(mark));
        if new.is_empty() || new.len() > limits::NAME_BYTES {
            return Err(format!("a name takes from 1 to {} bytes", limits::NAME_BYTES));
        } else if is_marked || split_substitutions(&new).len() > 1 {
            return Err(
                "give the name alone, without `<<`, `>>`, backquotes or substitutions".into()
            );
        } else if new != self.name && !graph.parts(&new).is_empty() {
            return Err(format!("there is a chunk called `<<{new}>>` already"));
        }
        let mut changes: HashMap<_, Vec<TextEdit>> = HashMap::new();
        for name in everywhere(chapters, &self.name) {
            let place = documents.location(&name.span);
            changes.entry(place.uri).or_default().push(TextEdit::new(place.range, new.clone()));
        }
        Ok(WorkspaceEdit::new(changes))
    }
}

/// Every chunk, if `offset` is in a name that starts a line or some inline code.
pub fn complete(
    chapter: &Chapter,
    offset: usize,
    graph: &ChunkGraph,
) -> Option<Vec<CompletionItem>> {
    let source = &chapter.source;
    let row = source.row(source.row_at(offset));
    let (before, after) = (&source.text[row.start..offset], &source.text[offset..row.end]);
    let (lead, typed) = before.rsplit_once("<<")?;
    let starts_line = lead.trim_start_matches([' ', '\t', '>']).is_empty();
    let is_name = starts_line || lead.ends_with('`') || lead.ends_with("`listing ");
    if !is_name || typed.contains(">>") || split_substitutions(typed).len() > 1 {
        return None;
    }
    let rest = after.split_once(">>").filter(|(rest, _)| !rest.contains('`'));
    let rest = rest.map(|(rest, _)| split_substitutions(rest)[0]);
    let span = source.span(offset - typed.len()..offset + rest.map_or(0, str::len));
    let closing = match rest {
        Some(_) => "",
        // VS Code has closed one of the two brackets by itself.
        None if after.starts_with('>') => ">",
        None => ">>",
    };
    let item = |part: &&Part| CompletionItem {
        label: part.name.clone(),
        kind: Some(CompletionItemKind::REFERENCE),
        detail: Some(part.source().path.clone()),
        text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(
            documents::range(&span),
            format!("{}{closing}", part.name),
        ))),
        ..CompletionItem::default()
    };
    Some(graph.definitions().iter().map(item).collect())
}
