//! Reading frames: a caption, a tree such as `5b(3r[parent]! .)`, and a blank line before the next.

use std::collections::BTreeSet;

/// The playground takes none larger.
const LARGEST_KEY: u16 = 999;

/// The limit on nodes in one drawn tree.
pub const MOST_NODES: usize = 300;

/// Begins a line before the tree that is no part of the caption.
const PLAY: &str = "@play ";

/// So does this, before a mention of a chunk and the reason why that one did not run.
const NOT: &str = "@not `<<";

/// One picture of a figure.
#[derive(Clone)]
pub struct Frame {
    pub(crate) caption: String,
    /// What to ask the book's code for, to get this frame's story live.
    pub(crate) play: Option<String>,
    /// For a step of a problem: other chunks, each with what rules it out.
    pub(crate) ruled_out: Vec<(String, String)>,
    pub(crate) tree: Tree,
}

impl Frame {
    /// The words under the picture.
    pub fn caption(&self) -> &str {
        &self.caption
    }

    /// The same picture over other words.
    pub fn with_caption(&self, caption: String) -> Self {
        Self { caption, ..self.clone() }
    }

    /// The fragment of an address at which the playground starts from this frame, if it can
    /// run the frame's operations. `kinds` are the trees that it offers.
    pub fn address(&self, kinds: &[String]) -> Option<String> {
        let mut words = Vec::from_iter(self.play.as_ref()?.split_whitespace());
        let kind = words.first().copied().filter(|word| word.starts_with(char::is_alphabetic));
        let operations = words.split_off(usize::from(kind.is_some()));
        let key = |word: &str| word.strip_prefix(['+', '-']).unwrap_or(word).parse::<u16>().ok();
        let keys = operations.iter().map(|word| key(word).filter(|&key| key <= LARGEST_KEY));
        let keys: Vec<u16> = keys.collect::<Option<_>>().filter(|all: &Vec<_>| !all.is_empty())?;
        let list = operations.join(",");
        let Some(kind) = kind else {
            return Some(format!("from={}&keys={list}&at=0", self.tree.shape()?));
        };
        // Another kind of tree starts empty, so the first operations only build the one in this frame.
        let shown = BTreeSet::from_iter(self.tree.keys().into_iter().map(key));
        let mut held = BTreeSet::new();
        let mut done = 0;
        while held != shown && done < keys.len() {
            if operations[done].starts_with('-') {
                held.remove(&Some(keys[done]));
            } else {
                held.insert(Some(keys[done]));
            }
            done += 1;
        }
        let done = if held == shown { done } else { 0 };
        kinds.iter().any(|own| own == kind).then(|| format!("tree={kind}&keys={list}&at={done}"))
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Color {
    Red,
    Black,
    Plain,
}

#[derive(Clone, PartialEq)]
pub enum Kind {
    Empty,
    Node {
        key: String,
        color: Color,
    },
    /// Two trees side by side, which are its children.
    Pair,
    /// A subtree shown as a triangle.
    Folded {
        letter: char,
        black_height: usize,
        is_empty: bool,
    },
}

#[derive(Clone)]
pub struct Tree {
    pub kind: Kind,
    /// What the code calls this node.
    pub name: Option<String>,
    /// Something that the node stores, such as a size.
    pub note: Option<String>,
    /// For an empty subtree: the key of the node to which its link leads instead.
    pub leads_to: Option<String>,
    /// Whether the way from its parent is part of a path that the code has saved.
    pub is_on_path: bool,
    /// Whether a rule is broken here.
    pub is_marked: bool,
    /// Two for a node, otherwise none.
    pub children: Vec<Tree>,
}

impl Tree {
    fn new(kind: Kind) -> Self {
        Self {
            kind,
            name: None,
            note: None,
            leads_to: None,
            is_on_path: false,
            is_marked: false,
            children: vec![],
        }
    }

    pub fn key(&self) -> Option<&str> {
        if let Kind::Node { key, .. } = &self.kind { Some(key) } else { None }
    }

    /// In order.
    pub fn keys(&self) -> Vec<&str> {
        let [left, right] = &self.children[..] else { return vec![] };
        [left.keys(), Vec::from_iter(self.key()), right.keys()].concat()
    }

    /// The tree as an address spells it, if it is one tree of coloured numbers and breaks no rule.
    fn shape(&self) -> Option<String> {
        if self.kind == Kind::Pair || self.is_marked {
            return None;
        }
        let (Kind::Node { key, color }, [left, right]) = (&self.kind, &self.children[..]) else {
            return Some(".".into());
        };
        let key = key.parse::<u16>().ok().filter(|_| *color != Color::Plain)?;
        let below = format!("({}_{})", left.shape()?, right.shape()?).replace("(._.)", "");
        Some(format!("{key}{}{below}", if *color == Color::Red { 'r' } else { 'b' }))
    }

    /// The most black nodes on a path down from here.
    pub fn black_height(&self) -> usize {
        usize::from(self.has(Color::Black))
            + self.children.iter().map(Self::black_height).max().unwrap_or(0)
    }

    pub fn has(&self, wanted: Color) -> bool {
        matches!(self.kind, Kind::Node { color, .. } if color == wanted)
    }

    pub fn any(&self, test: &mut impl FnMut(&Tree) -> bool) -> bool {
        test(self) || self.children.iter().any(|child| child.any(test))
    }
}

/// The frames in `text`, or what is wrong with it.
pub fn parse(text: &str) -> Result<Vec<Frame>, String> {
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    let blocks = lines.split(|line| line.is_empty()).filter_map(<[&str]>::split_last);
    let frames = blocks.map(|(&line, caption)| {
        let play = caption.iter().find_map(|line| line.strip_prefix(PLAY)).map(str::to_owned);
        let mut ruled_out = vec![];
        let mut words = vec![];
        for &line in caption.iter().filter(|line| !line.starts_with(PLAY)) {
            match line.strip_prefix(NOT).and_then(|rest| rest.split_once(">>`")) {
                Some((chunk, fact)) => ruled_out.push((chunk.to_owned(), fact.trim().to_owned())),
                None => words.push(line),
            }
        }
        let mut reader = Reader { rest: line, nodes: 0 };
        match reader.row().filter(|_| reader.rest.is_empty()) {
            Some(tree) => Ok(Frame { caption: words.join(" "), play, ruled_out, tree }),
            None if reader.nodes > MOST_NODES => {
                Err(format!("a tree is past the limit of {MOST_NODES} nodes"))
            }
            None => Err(format!("`{}` is not a tree", &line[..line.floor_char_boundary(100)])),
        }
    });
    let frames = frames.collect::<Result<Vec<_>, _>>()?;
    if frames.is_empty() { Err("it has no frames".into()) } else { Ok(frames) }
}

/// What ends a key that is not in quotes.
const ENDS: &[char] = &['(', ')', ' ', '[', '!'];

struct Reader<'t> {
    rest: &'t str,
    nodes: usize,
}

impl<'t> Reader<'t> {
    fn eat(&mut self, wanted: char) -> bool {
        self.rest.strip_prefix(wanted).map(|rest| self.rest = rest).is_some()
    }

    fn until(&mut self, ends: &[char]) -> &'t str {
        let taken;
        (taken, self.rest) = self.rest.split_at(self.rest.find(ends).unwrap_or(self.rest.len()));
        taken
    }

    fn row(&mut self) -> Option<Tree> {
        let first = self.tree()?;
        let Some(rest) = self.rest.strip_prefix(" & ") else { return Some(first) };
        self.rest = rest;
        Some(Tree { children: vec![first, self.tree()?], ..Tree::new(Kind::Pair) })
    }

    /// A key in quotes, in which `\` escapes the next character, and then its colour.
    fn quoted(&mut self) -> Option<Kind> {
        let mut key = String::new();
        let mut chars = self.rest.strip_prefix('"')?.chars();
        loop {
            match chars.next()? {
                '"' => break,
                '\\' => key.push(chars.next()?),
                other => key.push(other),
            }
        }
        let mut after = Reader { rest: chars.as_str(), nodes: 0 };
        let color = match after.until(ENDS) {
            "r" => Color::Red,
            "b" => Color::Black,
            "" => Color::Plain,
            _ => return None,
        };
        self.rest = after.rest;
        Some(Kind::Node { key, color })
    }

    fn bare(&mut self) -> Option<Kind> {
        let node = |key: &str, color| Kind::Node { key: key.to_owned(), color };
        Some(match self.until(ENDS) {
            "" => return None,
            "." => Kind::Empty,
            word => match word.split_at_checked(word.len() - 1) {
                Some((key, "r")) if !key.is_empty() => node(key, Color::Red),
                Some((key, "b")) if !key.is_empty() => node(key, Color::Black),
                _ => node(word, Color::Plain),
            },
        })
    }

    fn tree(&mut self) -> Option<Tree> {
        let mut tree = Tree::new(self.quoted().or_else(|| self.bare())?);
        while self.eat('[') {
            let label = self.until(&[']']);
            match label.split_once('=') {
                Some(("edge", "path")) => tree.is_on_path = true,
                Some(("note", note)) => tree.note = Some(note.to_owned()),
                Some(("to", key)) => tree.leads_to = Some(key.trim_matches('"').to_owned()),
                _ => tree.name = Some(label.to_owned()),
            }
            self.eat(']').then_some(())?;
        }
        tree.is_marked = self.eat('!');
        if tree.kind == Kind::Empty {
            return Some(tree);
        }
        // This also bounds the depth of every recursion over a tree.
        self.nodes += 1;
        if self.nodes > MOST_NODES {
            return None;
        }
        if self.eat('(') {
            for end in [' ', ')'] {
                tree.children.push(self.tree()?);
                self.eat(end).then_some(())?;
            }
        } else {
            tree.children = vec![Tree::new(Kind::Empty); 2];
        }
        Some(tree)
    }
}

#[test]
fn a_quoted_key_keeps_its_last_letter_and_its_brackets() {
    let tree = &parse(r#""otter"("a (\"b\")"r[note=2] .[to="otter"]) & otter"#).unwrap()[0].tree;
    let [first, second] = &tree.children[..] else { panic!("not a pair") };
    assert!(first.key() == Some("otter") && first.has(Color::Plain));
    let [left, right] = &first.children[..] else { panic!("no children") };
    assert!(left.key() == Some(r#"a ("b")"#) && left.has(Color::Red));
    assert_eq!([&left.note, &right.leads_to].map(Option::as_deref), [Some("2"), Some("otter")]);
    assert!(second.key() == Some("otte") && second.has(Color::Red));
}
