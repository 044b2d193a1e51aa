//! Making a book of mdBook's print page: a title, contents, nothing folded, and the hints and answers at the back.

use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

use mdbook_summary::SummaryItem;
use regex::{Captures, Regex};
use tanglewood_core::literate::parse::dotted;
use tanglewood_core::project::{Project, settings};

use crate::site::links;
use crate::weave::html::escape;
use crate::weave::print;
use crate::weave::print::{HINT, NOT_ON_PAPER, Printed, SCREEN};

pub const PAGE: &str = "print.html";

/// What mdBook puts between two chapters.
const BREAK: &str = r#"<div style="break-before: page; page-break-before: always;"></div>"#;

/// A block of at most this many lines is not broken across pages. A longer one could leave a wide gap.
const SHORT_LINES: usize = 12;

/// A chapter, or a page at the back.
struct Section {
    html: String,
    number: Vec<u32>,
}

/// `printed` has the questions and the practice by their anchors, and `generated` is the number of pages after the chapters.
pub fn bind(
    project: &Project,
    page: &str,
    printed: Vec<(String, Printed)>,
    generated: usize,
) -> String {
    let Some((head, rest)) = page.split_once("<main>") else { return page.to_owned() };
    let Some((main, foot)) = rest.rsplit_once("</main>") else { return page.to_owned() };
    let problems: HashMap<&str, &str> =
        printed.iter().map(|(anchor, own)| (&**anchor, &*own.problem)).collect();
    let mut hints = Hints::default();
    let mut sections = vec![];
    // If a preprocessor has added or removed chapters, there is no telling which has which number.
    let pieces = Vec::from_iter(main.split(BREAK));
    let are_ours = pieces.len() == project.chapters.len() + generated;
    for (position, html) in
        pieces.iter().enumerate().filter(|(_, html)| !html.contains(NOT_ON_PAPER))
    {
        let html = replace_marked(html, SCREEN, |anchor, _| {
            problems.get(anchor).copied().unwrap_or_default().into()
        });
        let html = replace_marked(&html, HINT, |title, hint| hints.take(title, hint));
        let entry = project.chapters.get(position).filter(|_| are_ours).map(|own| &own.entry);
        let number = entry.map_or(vec![], |entry| entry.number.clone());
        sections.push(Section { html: with_short_blocks_marked(&unfolded(&html)), number });
    }
    let answers = String::from_iter(printed.iter().map(|(_, own)| &*own.answer));
    let back = [
        ("hints", "Hints", hints.html()),
        ("solutions", "Answers to the questions and the practice", answers),
    ];
    let mut added = vec![];
    for (anchor, title, body) in back.into_iter().filter(|(_, _, body)| !body.is_empty()) {
        let html = format!(
            "<h1 id=\"paper-{anchor}\">{title}</h1><div class=\"back-matter\">{body}</div>"
        );
        added.push(Section { html, number: vec![] });
    }
    let at = if are_ours { project.chapters.len().min(sections.len()) } else { sections.len() };
    sections.splice(at..at, added);

    let mut whole = title_page(project) + &contents(project, &sections);
    for Section { html, number } in &sections {
        let number = dotted(number);
        let style = if number.is_empty() {
            String::new()
        } else {
            format!(" style=\"--number:'{number}'\"")
        };
        whole += &format!("<section class=\"printed\"{style}>{html}</section>");
    }
    [head, "<main class=\"paper\">", &with_inner_links(&whole), "</main>", foot].concat()
}

/// Replaces each stretch between two marks. `new` gets the words of the first mark, and the stretch.
fn replace_marked(
    html: &str,
    [open, close]: [&str; 2],
    mut new: impl FnMut(&str, &str) -> String,
) -> String {
    let mut pieces = html.split(open);
    let mut whole = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let marked = piece
            .split_once("-->")
            .and_then(|(words, rest)| Some((words, rest.split_once(close)?)));
        match marked {
            Some((words, (inside, after))) => whole.extend([&new(words, inside), after]),
            None => whole.extend([open, piece]),
        }
    }
    whole
}

/// The hints of each exercise, under its anchor and its title.
#[derive(Default)]
struct Hints(Vec<(String, String)>);

impl Hints {
    /// Gives what is left in the hint's place.
    fn take(&mut self, exercise: &str, hint: &str) -> String {
        if let Some((_, hints)) = self.0.last_mut().filter(|(last, _)| last == exercise) {
            *hints += hint;
            return String::new();
        }
        self.0.push((exercise.to_owned(), hint.to_owned()));
        let anchor = exercise.split(' ').next().unwrap_or_default();
        format!("<p class=\"to-answer\"><a href=\"#back-{anchor}\">Hints</a></p>")
    }

    fn html(&self) -> String {
        let mut html = String::new();
        for (exercise, hints) in &self.0 {
            let (anchor, title) = exercise.split_once(' ').unwrap_or_default();
            html += &print::entry(anchor, title, &unfolded(hints));
        }
        html
    }
}

/// With every fold open, but the choices of a question.
fn unfolded(html: &str) -> String {
    static FOLD: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"<details\b([^<>]*)>").unwrap());
    let opened = FOLD.replace_all(html, |found: &Captures| {
        let stays =
            ["\"is-right\"", "\"is-wrong\"", " open"].iter().any(|word| found[1].contains(word));
        if stays { found[0].to_owned() } else { format!("<details open{}>", &found[1]) }
    });
    opened.into_owned()
}

/// Gives the class `short` to each short block of code or output, since a style sheet cannot count lines.
fn with_short_blocks_marked(html: &str) -> String {
    const OPEN: &str = "<figure class=\"";
    let mut pieces = html.split(OPEN);
    let mut whole = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let figure = piece.split("</figure>").next().unwrap_or_default();
        let code = figure.split_once("<pre>").and_then(|(_, rest)| rest.split("</pre>").next());
        // The lines that a revision takes out are shown too.
        let is_short = code.is_some_and(|code| {
            code.matches('\n').count() + code.matches("<del ").count() < SHORT_LINES
        });
        whole.extend([OPEN, if is_short { "short " } else { "" }, piece]);
    }
    whole
}

fn title_page(project: &Project) -> String {
    let book = settings::for_mdbook(&project.config).map(|config| config.book).unwrap_or_default();
    let Some(title) = book.title else { return String::new() };
    let lines = book.description.into_iter().chain(book.authors);
    let lines = String::from_iter(lines.map(|line| format!("<p>{}</p>", escape(&line))));
    format!(
        "<section class=\"title-page\"><p class=\"title\">{}</p>{lines}</section>",
        escape(&title)
    )
}

/// Each entry is a link. Only what makes the PDF knows its page, and sets `data-page`.
fn contents(project: &Project, sections: &[Section]) -> String {
    static HEADING: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r#"(?s)<h([12]) id="([^"]+)"[^<>]*>(.*?)</h[12]>"#).unwrap());
    static TAG: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"<[^<>]*>").unwrap());
    let parts = part_titles(project);
    let mut html = String::new();
    for Section { html: text, number } in sections {
        if let Some(title) = parts.get(&number[..]) {
            html += &format!("<li class=\"part\">{}</li>", escape(title));
        }
        // Only a chapter of the story has its sections listed.
        let most = if number.is_empty() { 1 } else { usize::MAX };
        for (count, found) in HEADING.captures_iter(text).take(most).enumerate() {
            let words = TAG.replace_all(&found[3], "");
            let (class, number) = if count == 0 { ("top", &number[..]) } else { ("sub", &[][..]) };
            let number = dotted(number);
            html += &format!(
                "<li class=\"{class}\"><a href=\"#{}\"><b>{number}</b><span>{words}</span></a></li>",
                &found[2]
            );
        }
    }
    format!(
        "<section class=\"printed contents\"><h1 id=\"paper-contents\">Contents</h1><ul>{html}</ul></section>"
    )
}

/// The title of each part, by the number of its first chapter.
fn part_titles(project: &Project) -> HashMap<&[u32], &str> {
    let mut titles = HashMap::new();
    let mut pending = None;
    for item in &project.summary.numbered_chapters {
        match item {
            SummaryItem::PartTitle(title) => pending = Some(&**title),
            SummaryItem::Link(link) => {
                titles.extend(link.number.as_deref().map(Vec::as_slice).zip(pending.take()))
            }
            _ => {}
        }
    }
    titles
}

/// What went round mdBook still links to other pages. Where this page has the anchor, that will do.
fn with_inner_links(html: &str) -> String {
    let anchors: HashSet<_> = links::attributes(html, [" id=\"", " name=\""]).collect();
    let mut pieces = html.split(" href=\"");
    let mut whole = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let address = piece.split('"').next().unwrap_or_default();
        let inner = address
            .split_once('#')
            .filter(|(path, anchor)| !path.contains(':') && anchors.contains(*anchor));
        whole.extend([" href=\"", &piece[inner.map_or(0, |(path, _)| path.len())..]]);
    }
    whole
}
