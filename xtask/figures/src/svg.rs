//! Laying trees out and drawing them. A node's column is its rank, so a rotation moves nodes only up and down.

use super::frames::{Color, Frame, Kind, Tree};
use crate::{Style, escape, fold};

const COLUMN: i32 = 25;
const ROW: i32 = 48;
const RADIUS: i32 = 14;
/// The width of a character in a node's name, a little overestimated.
const LETTER: i32 = 7;

struct Spot<'t> {
    tree: &'t Tree,
    x: i32,
    y: i32,
    parent: Option<usize>,
    /// -1 for a left child, 1 for a right child, 0 for the root.
    side: i32,
    blacks: usize,
}

impl Spot<'_> {
    /// The name's anchor, and how far its text reaches to the left and right.
    /// It sits away from the edge to the parent.
    fn label(&self) -> (i32, i32, i32) {
        let width = LETTER * self.tree.name.as_ref().map_or(0, |name| name.chars().count() as i32);
        let x = self.x + self.side * 2;
        let left = x - width * (1 - self.side) / 2;
        (x, left, left + width)
    }

    fn id(&self) -> String {
        self.tree.key().map(escape).unwrap_or_default()
    }
}

struct Picture<'t> {
    /// Parents come before their children.
    spots: Vec<Spot<'t>>,
    columns: i32,
    /// Half the width of a node, which suits the longest key.
    half: i32,
    style: Style,
    /// The black height that is shown as h, if heights are shown so.
    h: Option<usize>,
}

/// An SVG for each frame. All have one height, and with `same_width` one width.
pub fn draw(frames: &[Frame], style: Style, same_width: bool) -> Vec<String> {
    let h = fold::least_height(frames).filter(|_| style.general);
    let pictures: Vec<Picture> =
        frames.iter().map(|frame| Picture::new(&frame.tree, style, h)).collect();
    let spots = || pictures.iter().flat_map(|picture| &picture.spots);
    let top = if spots().any(|spot| spot.y == 0 && spot.tree.name.is_some()) { -36 } else { -23 };
    let below = |spot: &Spot| match spot.tree.kind {
        Kind::Folded { .. } => 42,
        _ if spot.tree.children.iter().any(|child| child.leads_to.is_some()) => 42,
        _ if style.heights || spot.tree.note.is_some() => 30,
        _ => 24,
    };
    let bottom = spots().map(|spot| spot.y + below(spot)).max().unwrap_or(0);
    let widest = pictures.iter().map(Picture::half_width).max().unwrap_or(0);
    let mut is_coloured = |tree: &Tree| tree.has(Color::Red) || tree.has(Color::Black);
    let has_colours = frames.iter().any(|frame| frame.tree.any(&mut is_coloured));
    let measure = if has_colours { "black height" } else { "height" };
    let mut drawn = vec![];
    for (picture, frame) in pictures.iter().zip(frames) {
        let half = if same_width { widest } else { picture.half_width() };
        let width = 2 * half;
        let height = bottom - top;
        // A stepper has a box to itself, which a small tree should fill.
        let tenths = if same_width { (4400 / width).min(2800 / height).clamp(11, 17) } else { 11 };
        // Paper has no such box, and wants the size back.
        let natural =
            if same_width { format!(" style=\"--width:{width}px\"") } else { String::new() };
        drawn.push(format!(
            "<svg class=\"tree\" role=\"img\" aria-label=\"{}\" \
             viewBox=\"{} {top} {width} {height}\" width=\"{}\" height=\"{}\"{natural}>{}</svg>",
            escape(&format!("A tree: {}.", describe(&frame.tree, h, measure))),
            -half,
            width * tenths / 10,
            height * tenths / 10,
            picture.shapes(),
        ));
    }
    drawn
}

impl<'t> Picture<'t> {
    fn new(tree: &'t Tree, style: Style, h: Option<usize>) -> Self {
        let mut half = RADIUS;
        tree.any(&mut |tree| {
            let letters = tree.key().map_or(0, |key| key.chars().count() as i32);
            half = half.max(if letters > 3 { 4 * letters + 4 } else { 0 });
            false
        });
        let mut picture = Self { spots: vec![], columns: 0, half, style, h };
        for root in
            if tree.kind == Kind::Pair { &tree.children[..] } else { std::slice::from_ref(tree) }
        {
            picture.place(root, None, 0);
            picture.columns += 1;
        }
        let (left, right) = picture.extent();
        for spot in &mut picture.spots {
            spot.x -= (left + right) / 2;
        }
        picture
    }

    fn place(&mut self, tree: &'t Tree, parent: Option<usize>, side: i32) {
        let is_wanted = self.style.counts
            || parent.is_none()
            || tree.name.is_some()
            || tree.is_marked
            || (tree.is_on_path && !self.style.hides_path);
        if tree.kind == Kind::Empty && !is_wanted {
            return;
        }
        let (y, above) =
            parent.map_or((0, 0), |parent| (self.spots[parent].y + ROW, self.spots[parent].blacks));
        let index = self.spots.len();
        self.spots.push(Spot {
            tree,
            x: 0,
            y,
            parent,
            side,
            blacks: above + usize::from(tree.has(Color::Black)),
        });
        if let Some(left) = tree.children.first() {
            self.place(left, Some(index), -1);
        }
        // With every empty subtree shown there are twice the columns, but half hold only a dot.
        self.spots[index].x = self.columns
            * (self.half - RADIUS + if self.style.counts { COLUMN * 2 / 3 } else { COLUMN });
        self.columns += 1;
        if let Some(right) = tree.children.last() {
            self.place(right, Some(index), 1);
        }
    }

    fn extent(&self) -> (i32, i32) {
        let left = self.spots.iter().map(|spot| (spot.x - self.half - 9).min(spot.label().1)).min();
        let right =
            self.spots.iter().map(|spot| (spot.x + self.half + 9).max(spot.label().2)).max();
        (left.unwrap_or(0), right.unwrap_or(0))
    }

    fn half_width(&self) -> i32 {
        self.extent().1 + 2
    }

    fn shapes(&self) -> String {
        let mut bands = String::new();
        let mut edges = String::new();
        let mut nodes = String::new();
        let line = |from: &Spot, to: &Spot| {
            format!("x1=\"{}\" y1=\"{}\" x2=\"{}\" y2=\"{}\"", from.x, from.y, to.x, to.y)
        };
        for spot in &self.spots {
            let parent = spot.parent.map(|parent| &self.spots[parent]);
            if self.style.groups && spot.tree.key().is_some() {
                let owner = parent.filter(|_| spot.tree.has(Color::Red)).unwrap_or(spot);
                bands += &format!("<line {}/>", line(owner, spot));
            }
            if let Some(parent) = parent {
                let class =
                    match (spot.tree.is_marked, spot.tree.is_on_path && !self.style.hides_path) {
                        (true, _) => "edge broken",
                        (false, true) => "edge path",
                        (false, false) => "edge",
                    };
                // An edge to a triangle ends at its tip.
                let end = Spot {
                    y: spot.y - if matches!(spot.tree.kind, Kind::Folded { .. }) { 12 } else { 0 },
                    ..*spot
                };
                edges += &format!(
                    "<line class=\"{class}\" data-from=\"{}\" data-to=\"{}\" {}/>",
                    parent.id(),
                    spot.id(),
                    line(parent, &end)
                );
            }
            for (side, child) in [-1, 1].into_iter().zip(&spot.tree.children) {
                let is_target = |other: &&Spot| {
                    child.leads_to.is_some() && other.tree.key() == child.leads_to.as_deref()
                };
                edges.extend(
                    self.spots.iter().find(is_target).map(|target| arrow(spot, side, target)),
                );
            }
            nodes += &self.node(spot);
        }
        let bands =
            if bands.is_empty() { bands } else { format!("<g class=\"bands\">{bands}</g>") };
        bands + &edges + &nodes
    }

    fn node(&self, spot: &Spot) -> String {
        let Spot { tree, x, y, .. } = spot;
        let (class, mut shape) = match &tree.kind {
            Kind::Empty if self.style.counts => {
                ("empty", format!("<circle r=\"3.5\"/><text y=\"15\">{}</text>", spot.blacks))
            }
            Kind::Empty | Kind::Pair => ("empty", "<circle r=\"3.5\"/>".to_owned()),
            Kind::Folded { letter, is_empty: true, .. } if self.h.is_none() => {
                ("empty", format!("<circle cy=\"-12\" r=\"3.5\"/><text y=\"3\">{letter}</text>"))
            }
            Kind::Folded { letter, black_height, .. } => (
                "folded",
                format!(
                    "<path d=\"M0 -12L18 23H-18Z\"/><text y=\"12\">{letter}</text>\
                     <text class=\"height\" y=\"33\">{}</text>",
                    height(*black_height, self.h)
                ),
            ),
            Kind::Node { key, color } => {
                // Black is square and red is round, so they differ without colour too.
                let wide = |corner| {
                    format!(
                        "<rect x=\"-{}\" y=\"-13\" width=\"{}\" height=\"26\" rx=\"{corner}\"/>",
                        self.half,
                        2 * self.half
                    )
                };
                let is_wide = self.half > RADIUS;
                let (class, outline) = match color {
                    Color::Black if is_wide => ("black", wide(4)),
                    Color::Red if is_wide => ("red", wide(13)),
                    Color::Plain if is_wide => ("plain", wide(13)),
                    Color::Black => (
                        "black",
                        "<rect x=\"-13\" y=\"-13\" width=\"26\" height=\"26\" rx=\"4\"/>"
                            .to_owned(),
                    ),
                    Color::Red => ("red", format!("<circle r=\"{RADIUS}\"/>")),
                    Color::Plain => ("plain", format!("<circle r=\"{RADIUS}\"/>")),
                };
                let fit = if key.chars().count() > 2 && !is_wide {
                    " textLength=\"23\" lengthAdjust=\"spacingAndGlyphs\""
                } else {
                    ""
                };
                (class, format!("{outline}<text{fit}>{}</text>", escape(key)))
            }
        };
        let is_empty = tree.kind == Kind::Empty;
        if tree.is_marked {
            shape += &format!("<circle class=\"ring\" r=\"{}\"/>", if is_empty { 8 } else { 20 });
        }
        let note = match &tree.note {
            Some(note) => Some(match note.parse() {
                Ok(number) if tree.has(Color::Plain) && self.h.is_some_and(|h| h <= number) => {
                    height(number, self.h)
                }
                _ => escape(note),
            }),
            None => (self.style.heights && tree.key().is_some())
                .then(|| tree.black_height().to_string()),
        };
        if let Some(note) = note {
            let drop = if tree.is_marked { 29 } else { 22 };
            shape += &format!("<text class=\"note\" y=\"{drop}\">{note}</text>");
        }
        if let Some(name) = &tree.name {
            let anchor = ["end", "middle", "start"][(spot.side + 1) as usize];
            let lift = if is_empty { 16 } else { 23 + 4 * i32::from(tree.is_marked) };
            shape += &format!(
                "<text class=\"name\" text-anchor=\"{anchor}\" x=\"{}\" y=\"-{lift}\">{}</text>",
                spot.label().0 - x,
                escape(name)
            );
        }
        format!(
            "<g class=\"node {class}\" data-id=\"{}\" transform=\"translate({x} {y})\">{shape}</g>",
            spot.id()
        )
    }
}

/// A dashed link that leaves one side of `from`, and comes to `to` from below or from above.
fn arrow(from: &Spot, side: i32, to: &Spot) -> String {
    let is_upward = to.y <= from.y;
    let start = (from.x + side * 9, from.y + 11);
    let end = (to.x + (from.x - to.x).signum() * 5, to.y + if is_upward { 15 } else { -15 });
    let way = if is_upward { 1 } else { -1 };
    format!(
        "<path class=\"link\" d=\"M{} {}C{} {} {} {} {} {}\"/><path class=\"tip\" d=\"M{} {}l-4 {}h8z\"/>",
        start.0,
        start.1,
        start.0 + side * 12,
        start.1 + 26,
        end.0,
        if is_upward { start.1 + 20 } else { end.1 - 22 },
        end.0,
        end.1 + way * 6,
        end.0,
        end.1,
        way * 8
    )
}

fn height(black_height: usize, h: Option<usize>) -> String {
    match h.map(|h| black_height - h) {
        None => black_height.to_string(),
        Some(0) => "h".to_owned(),
        Some(more) => format!("h+{more}"),
    }
}

/// The tree in words, for a reader who cannot see it. `measure` is what the number on a triangle is.
fn describe(tree: &Tree, h: Option<usize>, measure: &str) -> String {
    let mut words = match &tree.kind {
        Kind::Empty => {
            tree.leads_to.as_ref().map_or("empty".to_owned(), |key| format!("a link to {key}"))
        }
        Kind::Pair => "two trees".to_owned(),
        Kind::Folded { letter, black_height, .. } => {
            format!("subtree {letter} of {measure} {}", height(*black_height, h))
        }
        Kind::Node { key, color: Color::Red } => format!("red {key}"),
        Kind::Node { key, color: Color::Black } => format!("black {key}"),
        Kind::Node { key, color: Color::Plain } => key.clone(),
    };
    words.extend(tree.note.iter().map(|note| format!(", noted {note}")));
    words.extend(tree.name.iter().map(|name| format!(", called {name}")));
    if tree.is_on_path {
        words += ", reached by the saved path";
    }
    if tree.is_marked {
        words += ", where a rule is broken";
    }
    let below = Vec::from_iter(tree.children.iter().map(|child| describe(child, h, measure)));
    match &below[..] {
        [left, right] if left != "empty" || right != "empty" => {
            format!("{words} (left: {left}; right: {right})")
        }
        _ => words,
    }
}
