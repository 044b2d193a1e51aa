//! Refusing a book that there is no memory to render. mdBook holds it whole.

use figures::MOST_NODES;
use foldhash::HashSet;
use tanglewood_core::literate::parse::EmbedKind;
use tanglewood_core::project::Book;
use tanglewood_core::util::diagnostic::{Result, error, warning};
use tanglewood_core::util::{limits, memory};

use crate::weave::WeaveInputs;

// The most bytes that each thing was seen to cost, in books made of nothing else.
const BYTE: usize = 20;
const MARK: usize = 400;
/// A letter of a word that is new to the search index.
const NEW_LETTER: usize = 1300;
const REFERENCE: usize = 2000;
const DRAWN_NODE: usize = 7000;
const HEADING: usize = 10_000;
const CHUNK: usize = 14_000;
const PAGE: usize = 60_000;
const LISTED_BYTE: usize = 40;

/// `included` is the text that the chapters' includes stand for.
pub fn require(book: &Book, data: &WeaveInputs, included: &[String]) -> Result {
    let texts = book.chapters.iter().map(|chapter| &chapter.source.text).chain(included);
    let need = for_text(texts) + for_structure(book, data);
    let about = format!("rendering this book may take {} MiB of memory", need >> 20);
    if !memory::is_available(need) {
        return Err(error(format!("{about}, which the system will not give"))
            .help("split the book")
            .into());
    }
    if need > limits::RENDER_MEMORY {
        let limit = limits::RENDER_MEMORY >> 20;
        let message = format!("{about}, past the limit of {limit} MiB");
        book.project.sink.emit(warning(message).help("split the book"));
    }
    Ok(())
}

fn for_text<'t>(texts: impl Iterator<Item = &'t String>) -> usize {
    let mut words = HashSet::default();
    let mut need = 0;
    for text in texts {
        need += BYTE * text.len() + MARK * memory::count_markup(text);
        for word in text.split_ascii_whitespace() {
            // mdBook indexes no longer word; and this set must not itself be what runs out.
            if word.len() <= 80 && words.len() < 1 << 20 && words.insert(word) {
                need += NEW_LETTER * word.chars().filter(|c| c.is_alphanumeric()).count();
            }
        }
    }
    need
}

fn for_structure(book: &Book, data: &WeaveInputs) -> usize {
    let tangled: usize = book.outputs.iter().map(|output| output.text.len()).sum();
    let mut need = PAGE * (book.chapters.len() + book.outputs.len())
        + LISTED_BYTE * tangled.min(limits::LISTED_BYTES);
    for chapter in book.chapters {
        need += HEADING * chapter.prose.headings.len();
        for part in &chapter.parts {
            need += CHUNK + REFERENCE * part.references().count();
        }
        for embed in &chapter.embeds {
            let table = embed.data_file().and_then(|name| data.tables.get(name));
            need += table.map_or(0, |table| MARK * table.text.len());
            for snapshot in embed.snapshots().filter_map(|name| data.snapshots.get(name)?.first()) {
                let text = &snapshot.source.text;
                need += BYTE * text.len();
                if embed.kind != EmbedKind::Output {
                    need += DRAWN_NODE * text.split("\n\n").map(drawn_nodes).sum::<usize>();
                }
            }
        }
    }
    need
}

/// A frame past the limit is refused for that, and is never drawn.
fn drawn_nodes(frame: &str) -> usize {
    2 * frame.matches('(').count().min(MOST_NODES) + 1
}
