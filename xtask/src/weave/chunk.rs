//! A chunk on the page: its caption, its code, and where it goes.

use tanglewood_core::literate::parse::{Code, Mark, Operator, Part, Role};

use super::catalog::{href, html_path};
use super::html::{escape, slug};
use super::{Weaver, faint, highlight, revision};

/// Lists in a footer stop here, or a chunk used everywhere would fill the page.
const MAX_LINKS: usize = 8;

const FAINT_SWITCH: &str =
    "<label class=\"switch\"><input type=\"checkbox\">Faint lines in full</label>";

pub fn figure(weaver: &Weaver, page: &str, part: &Part) -> String {
    let name = format!(
        "<span class=\"name\">{}</span>",
        highlight::searchable(
            part.file().unwrap_or(&part.name),
            escape,
            highlight::Preceding::WordBreak
        )
    );
    let kind =
        if part.file().is_some() { "chunk file" } else { "chunk" }.to_owned() + &language(part);
    // A blank line that only sets an addition off from the part before it needs no showing.
    let text = part.code();
    let coloured = highlight::linked_lines(&text, part.options().is_rust(), |range| {
        let defining = weaver.definitions.find(part, &text, range, weaver.place_of(part))?;
        Some(weaver.catalog.href(page, defining))
    });
    let lines = lines(weaver, page, part, coloured);
    let code = if part.operator == Operator::Revises && part.role != Role::Override {
        revision::diff_html(weaver.graph.history(&part.name).version_before(part), part, &lines)
    } else {
        lines.join("&#10;").trim_start_matches("&#10;").to_owned()
    };
    let listing = pre_with(&weaver.code_bypass.pack(&code), &part.options().arguments);
    match part.role {
        Role::Example => {
            let caption = if part.options().compile_fail() {
                "<figcaption>This does not compile.</figcaption>"
            } else if part.options().should_panic {
                "<figcaption>This panics.</figcaption>"
            } else {
                ""
            };
            format!("<figure class=\"example\">{caption}{listing}</figure>")
        }
        Role::Override => format!(
            "<figure class=\"{kind} stand-in\"><figcaption>In place of {name}</figcaption>{listing}</figure>"
        ),
        Role::Book | Role::Exercise => {
            let sign = match part.operator {
                Operator::Defines => "≡",
                Operator::Adds => "+≡",
                Operator::Revises => ":≡",
            };
            format!(
                "<figure class=\"{kind}\" id=\"{}\"><figcaption>{name} <span class=\"sign\">{sign}</span>{}</figcaption>\
                 {listing}{}<footer>{}</footer></figure>",
                weaver.catalog.location(part).anchor,
                weaver.catalog.number_link(page, part),
                mark(part),
                footer(weaver, page, part),
            )
        }
    }
}

/// What the block's mark says of the crate just after it.
fn mark(part: &Part) -> String {
    let Some(mark) = part.mark() else { return String::new() };
    let mut sentence = match mark {
        Mark::Checkpoint => "At this point the crate builds, and its tests pass",
        Mark::TestFail => "At this point the crate builds, but a test fails",
        Mark::CompileFail => "At this point the crate does not compile",
    }
    .to_owned();
    for code in part.error_codes().filter(|_| mark == Mark::CompileFail) {
        sentence += &format!(" ({})", escape(code));
    }
    format!("<p class=\"mark {}\">{sentence}.</p>", mark.word())
}

/// The class by which `colour.js` knows a language. Rust is coloured already.
pub fn language(part: &Part) -> String {
    match part.fence.options.language.as_str() {
        name if name.is_empty() || part.options().is_rust() => String::new(),
        name => format!(" language-{}", escape(name)),
    }
}

pub fn pre(html: &str) -> String {
    pre_with(html, &[])
}

/// The first class keeps mdBook from hiding lines and from colouring the code again. The rest are the author's.
fn pre_with(html: &str, classes: &[String]) -> String {
    let classes: String = classes.iter().map(|class| format!(" {}", escape(class))).collect();
    format!("<pre><code class=\"nohighlight{classes}\" tabindex=\"0\">{html}</code></pre>")
}

/// HTML for each line of a part, from that of its code.
fn lines(weaver: &Weaver, page: &str, part: &Part, mut lines: Vec<String>) -> Vec<String> {
    let faint = faint::flags(part, &weaver.inputs.faint);
    for ((html, line), is_faint) in lines.iter_mut().zip(&part.lines).zip(faint) {
        let Code::Reference(reference) = &line.code else {
            if is_faint {
                let code = line.text();
                let (indent, code) = code.split_at(code.len() - code.trim_start().len());
                *html = format!("{indent}<small class=\"faint\">{}</small>", escape(code));
            }
            continue;
        };
        let history = weaver.graph.history(&reference.name);
        let is_earlier =
            part.refers_to_previous_version(&reference.name) && part.role != Role::Override;
        let place = weaver.place_of(part);
        let version = history.version_index_at(place).saturating_sub(usize::from(is_earlier));
        let Some(&target) = history.version(version).first() else { continue };
        // The script needs these to unfold it, and what is inside it, as of this place.
        let when = match (is_earlier, weaver.catalog.count_revisions(place)) {
            (true, revisions) => {
                format!(" data-revisions=\"{revisions}\" data-version=\"{version}\"")
            }
            (false, 0) => String::new(),
            (false, revisions) => format!(" data-revisions=\"{revisions}\""),
        };
        let listing = weaver.catalog.location(target);
        let words = match &reference.substitutions {
            none if none.is_empty() => String::new(),
            words => format!(" data-words=\"{}\"", escape(&serde_json::json!(words).to_string())),
        };
        *html = format!(
            "{}<a class=\"ref\" href=\"{}\" data-chunk=\"{}\" data-number=\"{}\"{words}{when}>{}</a>",
            reference.indent,
            weaver.catalog.href(page, target),
            escape(&target.name),
            listing.number,
            bracketed(line.row.text.trim()),
        );
    }
    lines
}

/// A reference looks as it does in a caption, and is copied as it was written.
fn bracketed(reference: &str) -> String {
    let inside = highlight::searchable(
        &reference[2..reference.len() - 2],
        escape,
        highlight::Preceding::Punctuation,
    );
    format!("<span class=\"opens\">&lt;&lt;</span>{inside}<span class=\"closes\">&gt;&gt;</span>")
}

fn footer(weaver: &Weaver, page: &str, part: &Part) -> String {
    let catalog = &weaver.catalog;
    let history = weaver.graph.history(&part.name);
    let version = history.version_index_at(part.id());
    let parts = history.version(version);
    let position = parts.partition_point(|earlier| earlier.id() < part.id());
    let users = catalog.users.get(&*part.name).map_or(&[][..], Vec::as_slice);
    let user = |user: &&Part| {
        format!(
            "<a href=\"{}\">{} <b>{}</b></a>",
            catalog.href(page, user),
            escape(user.file().unwrap_or(&user.name)),
            catalog.location(user).number
        )
    };
    let is_news = |&&file: &&usize| {
        let path = Some(weaver.outputs[file].path);
        users.iter().take(MAX_LINKS).all(|user| user.file() != path)
    };
    let has_faint = faint::flags(part, &weaver.inputs.faint).contains(&true);
    let switch = if has_faint { FAINT_SWITCH } else { "" };
    let number = |part: &&Part| catalog.number_link(page, part);
    let file = |&file: &usize| {
        format!(
            "<a href=\"{}\">{}</a>",
            href(page, &catalog.file_pages[file], ""),
            escape(weaver.outputs[file].path)
        )
    };
    [
        sentence("Continues", parts[..position].last().map(number).into_iter()),
        sentence("Continued in", parts[position + 1..].iter().map(number)),
        sentence(
            "Revises",
            history.version_before(part).iter().take_while(|_| position == 0).map(number),
        ),
        sentence(
            "<strong>Revised</strong> in",
            history.version(version + 1).first().map(number).into_iter(),
        ),
        sentence("Used in", users.iter().map(user)),
        sentence(
            if part.file().is_some() { "See all of" } else { "Ends up in" },
            catalog.location(part).files.iter().filter(is_news).map(file),
        ),
        switch.to_owned(),
    ]
    .concat()
}

fn sentence(opening: &str, links: impl Iterator<Item = String>) -> String {
    let mut links: Vec<String> = links.take(MAX_LINKS + 1).collect();
    if let Some(extra) = links.get_mut(MAX_LINKS) {
        *extra = "and more".into();
    }
    if links.is_empty() {
        String::new()
    } else {
        format!("<span>{opening} {}.</span> ", links.join(", "))
    }
}

/// The anchor of the heading above a part of the story.
fn section(weaver: &Weaver, part: &Part) -> Option<String> {
    let headings = &weaver.chapters[part.chapter].prose.headings;
    let above =
        headings.partition_point(|heading| heading.title.range.start < part.fence.span.range.start);
    let heading = headings[..above].last().filter(|_| part.role == Role::Book)?;
    Some(heading.id.clone().unwrap_or_else(|| slug(&heading.title.text)))
}

/// Each version of each chunk, by name, with links from the book's top folder. It is
/// a script because a page opened from `file://` may load a script but may not fetch.
pub fn script(weaver: &Weaver) -> String {
    let version = |parts: &[&Part]| {
        let mut code = vec![];
        for part in parts {
            code.extend(lines(
                weaver,
                "",
                part,
                highlight::lines(&part.code(), part.options().is_rust()),
            ));
        }
        let listing = weaver.catalog.location(parts[0]);
        serde_json::json!({
            "href": format!("{}#{}", html_path(listing.page), listing.anchor),
            "section": format!("{}#{}", html_path(listing.page), section(weaver, parts[0]).unwrap_or(listing.anchor.clone())),
            "number": listing.number,
            "revisions": weaver.catalog.count_revisions(parts[0].id()),
            "code": code.join("\n"),
        })
    };
    let entry = |first: &&Part| {
        let versions = weaver.graph.history(&first.name).versions().map(version);
        serde_json::json!([first.name, versions.collect::<Vec<_>>()])
    };
    let chunks: serde_json::Value = weaver.graph.definitions().iter().map(entry).collect();
    format!("window.tanglewoodChunks = new Map({chunks});\n")
}
