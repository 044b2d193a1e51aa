//! Pictures, drawn from what the book's own code printed. Nothing here changes a tree.
//!
//! This is a part of the tool, and changes with it. It is a crate of its own, with no
//! dependency and no access to files, so that it also builds for WebAssembly.

mod escape;
mod fat;
mod fold;
mod frames;
mod live;
pub mod plot;
pub mod problems;
mod style;
mod svg;
pub mod text_frames;

pub use escape::{escape, escape_inline};
pub use frames::{Frame, MOST_NODES, parse};
pub use live::answer;
pub use style::Style;

macro_rules! sources {
    ($($name:literal)*) => { &[$(($name, include_str!($name))),*] };
}

/// This crate's files, from which the tool builds it again for WebAssembly.
pub const SOURCES: &[(&str, &str)] = sources!("escape.rs" "fat.rs" "fold.rs" "frames.rs" "lib.rs" "live.rs" "plot.rs" "problems.rs" "style.rs" "svg.rs" "text_frames.rs");

/// How a figure's frames are set out.
#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// All at once.
    SideBySide,
    /// One at a time, where there is a script to step through them.
    Stepper,
}

impl Layout {
    /// The classes of the element around the frames.
    pub fn class(self, style: Style) -> &'static str {
        match self {
            Self::Stepper => "frames stepper",
            Self::SideBySide if style.arrows => "frames arrows",
            Self::SideBySide => "frames",
        }
    }
}

/// The frames as HTML. `caption` turns a frame's caption into HTML, and the two
/// pieces of `wrapping` go before and after each picture.
pub fn draw(
    mut frames: Vec<Frame>,
    layout: Layout,
    style: Style,
    wrapping: [&str; 2],
    mut caption: impl FnMut(&str) -> String,
) -> String {
    let fat = |frame: &Frame| if style.fat { fat::draw(&frame.tree) } else { String::new() };
    let fat: Vec<String> = frames.iter().map(fat).collect();
    if style.fold {
        fold::fold(&mut frames);
    }
    let pictures = svg::draw(&frames, style, layout == Layout::Stepper);
    let [before, after] = wrapping;
    let cells = frames.iter().zip(pictures).zip(fat).map(|((frame, picture), fat)| {
        let words = if frame.caption.is_empty() {
            String::new()
        } else {
            format!("<p>{}</p>", caption(&frame.caption))
        };
        let picture = if style.is_only_fat { "" } else { &picture };
        format!("<div class=\"frame\">{before}{picture}{fat}{after}{words}</div>")
    });
    format!("<div class=\"{}\">{}</div>", layout.class(style), cells.collect::<String>())
}

#[test]
fn every_source_is_listed() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/src");
    assert_eq!(std::fs::read_dir(folder).unwrap().count(), SOURCES.len());
}
