//! The blocks that stand for something the code made: figures, steppers, plots and output.

use std::collections::HashSet;

use figures::{Frame, Layout, Style, text_frames};
use tanglewood_core::literate::parse::caption::{self, PieceKind};
use tanglewood_core::literate::parse::{Embed, EmbedKind, Fence};
use tanglewood_core::util::diagnostic::{Result, error};
use tanglewood_core::util::paths;
use tanglewood_core::util::tool_name::TOOL;

use super::catalog::href;
use super::html::{UNSEARCHED, escape};
use super::page::PageWriter;
use super::{PendingSnapshots, chunk};

/// The option that shows frames as they are.
const TEXT: &str = "text";

impl<'a> PageWriter<'_, 'a> {
    pub(super) fn embed(&mut self, embed: &Embed) -> String {
        let Embed { kind, fence, question, .. } = embed;
        if let Some(question) = question {
            return self.question(embed, question);
        }
        let made = match kind {
            EmbedKind::Practice => self.practice(embed),
            EmbedKind::Listing => self.listing(fence).map(|body| (String::new(), body)),
            EmbedKind::Messages => Ok((String::new(), messages(fence))),
            _ => self.body(*kind, fence).map(|body| (String::new(), body)),
        };
        let (mut attributes, body) = self.diagnostics.collect_errors(made).unwrap_or_default();
        if *kind == EmbedKind::Playground && !self.weaver.inputs.trees.is_empty() {
            attributes = format!(" data-trees=\"{}\"", escape(&self.weaver.inputs.trees.join(" ")));
        }
        let caption = if *kind == EmbedKind::Messages { String::new() } else { fence.text() };
        let caption = self.caption(caption.replace('\n', " ").trim(), fence);
        let caption = if caption.is_empty() {
            caption
        } else {
            format!("<figcaption>{caption}</figcaption>")
        };
        let class = match kind {
            EmbedKind::Output => "output",
            EmbedKind::Messages => "output messages",
            EmbedKind::Listing => "output listing",
            EmbedKind::Plot => "chart",
            EmbedKind::Practice => "practice",
            EmbedKind::Question => "question",
            // mdBook's script calls play.rust-lang.org if it sees the class `playground`.
            EmbedKind::Playground => "sandbox",
            EmbedKind::Figure | EmbedKind::Stepper => "figure",
        };
        format!("<figure class=\"exhibit {class}\"{attributes}>{body}{caption}</figure>")
    }

    fn body(&mut self, kind: EmbedKind, fence: &Fence) -> Result<String> {
        let fault = |message: String| error(message).at(fence.opening());
        let word = fence.options.language.as_str();
        let [name, options @ ..] = &fence.options.arguments[..] else {
            let help = format!(
                "write `{word} NAME` after the fence: what the book shows comes from a snapshot or a data file"
            );
            return Err(fault(format!("this `{word}` block names nothing")).help(help).into());
        };
        match kind {
            EmbedKind::Output => Ok(chunk::pre(&escape(self.snapshot(name, fence)?.trim_end()))),
            EmbedKind::Plot => {
                let drawn = self
                    .weaver
                    .inputs
                    .tables
                    .get(name)
                    .ok_or("there is no such file".into())
                    .and_then(|table| figures::plot::draw(&table.text, options));
                let help = "name a file of tab-separated values, from the project's folder";
                drawn.map_err(|cause| {
                    fault(format!("cannot plot `{name}`: {cause}")).help(help).into()
                })
            }
            EmbedKind::Playground => {
                let stepper = |name: &String| {
                    self.frames(name, fence)
                        .map(|frames| self.draw(frames, Layout::Stepper, Style::default(), fence))
                };
                let steppers =
                    fence.options.arguments.iter().map(stepper).collect::<Result<String>>()?;
                Ok(format!("<div class=\"prepared\">{steppers}</div>"))
            }
            EmbedKind::Stepper => self.figure(name, options, Layout::Stepper, fence),
            _ => self.figure(name, options, Layout::SideBySide, fence),
        }
    }

    fn figure(
        &mut self,
        name: &str,
        options: &[String],
        layout: Layout,
        fence: &Fence,
    ) -> Result<String> {
        let mut style = Style::default();
        let mut rest: Vec<&String> = options.iter().filter(|option| !style.set(option)).collect();
        if !options.iter().any(|option| option == TEXT) {
            let frames = chosen(self.frames(name, fence)?, &rest, name, fence)?;
            return Ok(self.draw(frames, layout, style, fence));
        }
        rest.retain(|option| *option != TEXT);
        let frames = text_frames::parse(self.snapshot(name, fence)?);
        if frames.is_empty() {
            let fault = error(format!("the snapshot `{name}` is empty")).at(fence.opening());
            return Err(fault.help("make its test print something").into());
        }
        let frames = chosen(frames, &rest, name, fence)?;
        Ok(text_frames::draw(&frames, layout.class(style), chunk::pre, |caption| {
            self.caption(caption, fence)
        }))
    }

    pub(super) fn draw(
        &mut self,
        frames: Vec<Frame>,
        layout: Layout,
        style: Style,
        fence: &Fence,
    ) -> String {
        let first = frames.first().filter(|_| layout == Layout::Stepper);
        let address = first.and_then(|frame| frame.address(&self.weaver.inputs.trees));
        let link = self.weaver.catalog.playground.zip(address).map(|(page, address)| {
            format!(
                "<a class=\"to-playground\" href=\"{}\">Open in the playground</a>",
                href(self.page, page, &address)
            )
        });
        let html = figures::draw(frames, layout, style, UNSEARCHED, |caption| {
            self.caption(caption, fence)
        });
        // Inside the stepper, so that it is shown and hidden with it.
        format!(
            "{}{}</div>",
            html.strip_suffix("</div>").unwrap_or(&html),
            link.unwrap_or_default()
        )
    }

    /// The HTML of a caption in the block `fence`.
    pub(super) fn caption(&mut self, text: &str, fence: &Fence) -> String {
        let mut html = String::new();
        for piece in caption::parse(text) {
            html += &match piece.kind {
                PieceKind::Text => escape(&text[piece.range]),
                PieceKind::Code(code) => self.inline_code(&code, fence.opening().range),
                PieceKind::LinkStart { destination } => {
                    format!("<a href=\"{}\">", self.address(&destination))
                }
                PieceKind::LinkEnd => "</a>".to_owned(),
            };
        }
        html
    }

    /// The `href` for a link that the chapter has in an embed.
    pub(super) fn address(&self, destination: &str) -> String {
        let (path, anchor) = destination.split_once('#').unwrap_or((destination, ""));
        match paths::resolve_link(&self.chapter.entry.file, path) {
            Some(page) if !path.contains("://") => href(self.page, &page, anchor),
            _ => escape(destination),
        }
    }

    pub(super) fn frames(&mut self, name: &str, fence: &Fence) -> Result<Vec<Frame>> {
        figures::parse(self.snapshot(name, fence)?).map_err(|cause| {
            error(format!("cannot draw the snapshot `{name}`: {cause}"))
                .at(fence.opening())
                .help("a frame is a caption and then a tree such as `5b(3r .)`; a blank line separates frames")
                .help("a figure or a stepper with the option `text` shows any frames as they are")
                .into()
        })
    }

    /// A snapshot's content, without insta's header.
    fn snapshot(&mut self, name: &str, fence: &Fence) -> Result<&'a str> {
        let snapshots = &self.weaver.inputs.snapshots;
        let fault = match snapshots.get(name).map(Vec::as_slice) {
            Some([only]) => match (only.content(), only.pending_change()) {
                (Ok(content), None) => return Ok(content),
                (Ok(content), Some(new)) => {
                    let stale = error(format!(
                        "the snapshot `{name}` has a pending change, so this shows old code"
                    ))
                    .help(format!(
                        "read `{}`; accept it with `{TOOL} test --accept`, or remove it",
                        new.path
                    ));
                    if self.weaver.inputs.options.pending == PendingSnapshots::Warn {
                        self.diagnostics.push(stale.into_warning().at(fence.opening()));
                        return Ok(content);
                    }
                    stale
                }
                (Err(cause), _) => error(format!("cannot show `{}`: {cause}", only.source.path))
                    .help("take it again as text, with `assert_snapshot!`"),
            },
            Some([first, second, ..]) => error(format!(
                "`{name}` could be `{}` or `{}`",
                first.source.path, second.source.path
            ))
            .help("give more of the file's name, or rename one snapshot"),
            _ => error(format!("there is no snapshot called `{name}`")).help(
                match self.diagnostics.suggest(name, snapshots.keys().map(String::as_str)) {
                    Some(near) => format!("did you mean `{near}`?"),
                    None => {
                        format!("take it in a test, and run `{TOOL} test --accept`")
                    }
                },
            ),
        };
        Err(fault.at(fence.opening()).into())
    }
}

/// What the compiler or the tests said, with the line that opens each message picked out.
fn messages(fence: &Fence) -> String {
    let mut lines = vec![];
    for row in &fence.rows {
        let opens = ["error[", "error:", "---- "].iter().any(|start| row.text.starts_with(start));
        let text = escape(&row.text);
        lines.push(if opens { format!("<b>{text}</b>") } else { text });
    }
    chunk::pre(&lines.join("&#10;"))
}

/// The frames of the snapshot `name` that `numbers` pick, or all if there are none.
fn chosen<F>(frames: Vec<F>, numbers: &[&String], name: &str, fence: &Fence) -> Result<Vec<F>> {
    let last = frames.len();
    let mut chosen = HashSet::new();
    for option in numbers {
        chosen.extend(frame_numbers(option, last).ok_or_else(|| {
            let frames = format!("frames from `1` to `{last}` or `1-{last}`");
            error(format!("`{option}` is neither an option nor a frame of `{name}`"))
                .at(fence.opening())
                .help(format!("the options are {}, `{TEXT}`, and {frames}", Style::WORDS))
        })?);
    }
    let is_chosen = |number| chosen.is_empty() || chosen.contains(&number);
    Ok(frames.into_iter().zip(1..).filter(|own| is_chosen(own.1)).map(|own| own.0).collect())
}

/// The frames that `3` or `2-4` names, if there are such frames.
fn frame_numbers(text: &str, count: usize) -> Option<std::ops::RangeInclusive<usize>> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let first = first.parse().ok()?;
    let last = last.parse().ok()?;
    (1 <= first && first <= last && last <= count).then_some(first..=last)
}
