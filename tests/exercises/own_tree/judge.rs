// This file is generated from book/src/testing.md.
// Edit the book and tangle it, or edit here and stitch.

use std::cell::RefCell;
use std::collections::BTreeSet;

use super::{OwnTree, mine};
use crate::lab::{Operation::*, *};

impl Picture for mine::MySet {
    fn picture(&self, _: &[(&str, Link)]) -> Vec<Frame> {
        self.shape().picture(&[])
    }
}

impl Picture for str {
    fn picture(&self, _: &[(&str, Link)]) -> Vec<Frame> {
        match try_parse(self) {
            Ok(tree) => tree.picture(&[]),
            Err(error) => {
                let label = "?".to_owned();
                vec![(format!(" {error}"), Sketch { label, children: vec![] })]
            }
        }
    }
}

thread_local!(static COMPARED: RefCell<Vec<i32>> = const { RefCell::new(vec![]) });

mod key {
    use std::cmp::Ordering;

    #[derive(Clone, Debug)]
    pub struct Key(i32);

    pub(super) fn key(number: i32) -> Key {
        Key(number)
    }

    impl Ord for Key {
        fn cmp(&self, other: &Self) -> Ordering {
            super::COMPARED.with_borrow_mut(|log| log.extend([self.0, other.0]));
            self.0.cmp(&other.0)
        }
    }

    impl PartialOrd for Key {
        fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
            Some(self.cmp(other))
        }
    }

    impl PartialEq for Key {
        fn eq(&self, other: &Self) -> bool {
            self.cmp(other).is_eq()
        }
    }

    impl Eq for Key {}

    impl std::fmt::Display for Key {
        fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
            self.0.fmt(f)
        }
    }
}
pub use key::Key;

/// What is wrong with the tree after one more operation. Balance counts from stage 2.
fn fault(
    set: &mut mine::MySet,
    model: &mut BTreeSet<i32>,
    old: &mut Keys,
    next: Operation,
    stage: u8,
) -> Option<String> {
    let (number, key) = (next.key(), key::key(next.key()));
    take_pictures();
    COMPARED.take();
    let (yours, expected) = match next {
        Insert(_) => (set.insert(key.clone()), model.insert(number)),
        Remove(_) => (set.remove(&key), model.remove(&number)),
    };
    let cost = COMPARED.take().len() / 2;
    let most_moved = (8.0 * (model.len() as f64 + 2.0).log2()) as usize;
    let most_compared = 2 * most_moved + 1;
    let mut tree = parse(&set.shape());
    if yours != expected {
        return Some(format!("yours answered {yours}, expected {expected}"));
    } else if !keys(&tree).iter().eq(model.iter()) {
        return Some(format!(
            "in order, yours has {:?}, expected {model:?}",
            keys(&tree)
        ));
    } else if stage > 1
        && let Err(violation) = tree.check()
        && violation.fault != Fault::RedRoot
    {
        return Some(violation.to_string());
    } else if stage > 1 && cost > most_compared {
        return Some(format!(
            "yours compared {cost} times, expected at most {}",
            most_compared
        ));
    } else if stage > 1 && moved(old, &tree) > most_moved {
        return Some(format!(
            "yours moved {} nodes, expected at most {}",
            moved(old, &tree),
            most_moved
        ));
    }
    *old = tree.clone();
    [number, number + 1].into_iter().find_map(|sought| {
        COMPARED.take();
        let (yours, expected) = (set.contains(&key::key(sought)), model.contains(&sought));
        tree.locate(&sought);
        let steps = Vec::from_iter(std::iter::from_fn(|| tree.path.pop()));
        let is_on_path = |own: &i32| *own == sought || steps.iter().any(|step| tree.arena[step.0].key == *own);
        let stray = COMPARED.take().into_iter().find(|own| !is_on_path(own));
        let wrong = (yours != expected).then(|| format!("contains({sought}): yours is {yours}, expected {expected}"));
        // A search may go on below the key, if it tests for equality last.
        wrong.or(stray.filter(|_| !expected).map(|own| format!("contains({sought}) compared {own}, which is not on its path in your shape")))
    })
}

/// Where a history first goes wrong, and the report on that operation.
fn failure(history: &[Operation], stage: u8) -> Option<(usize, Report)> {
    trying_unannounced(&format!("one of the operations {}", spell(history)));
    let (mut set, mut model, mut old) =
        (mine::MySet::default(), BTreeSet::new(), Keys::new());
    for (at, &next) in history.iter().enumerate() {
        let before = old.clone();
        let (text, line) =
            match caught(|| fault(&mut set, &mut model, &mut old, next, stage)) {
                Ok(None) => continue,
                Ok(Some(text)) => (text, None),
                Err(panic) => {
                    let panic = panic.expect("nothing else stops an operation");
                    (format!("the code panicked: {}", panic.message), panic.line)
                }
            };
        let after = caught(|| parse(&set.shape())).unwrap_or(before.clone());
        let fault = after.check().err().map(|violation| violation.fault);
        let is_marked = stage > 1 && fault != Some(Fault::RedRoot);
        let after = if is_marked { verdict::blamed(&after) } else { after.drawing() };
        let panels = vec![
            (format!("Before {next}"), before.drawing()),
            (format!("After {next}"), after),
        ];
        let mut report =
            Report::new(spell(&history[..=at]), panels, Problem::new(text));
        report.look_at = line.filter(|line| line.file.ends_with("mine.rs"));
        return Some((at, report));
    }
    None
}

/// The code before the learner's own tests, without its comments and strings.
fn bare_code(mut text: &str) -> String {
    let asides = [("//", "\n"), ("/*", "*/"), ("\"", "\""), ("#[cfg(test)]", "\0")];
    let mut code = String::new();
    while let Some(first) = text.chars().next() {
        if let Some((start, end)) = asides.iter().find(|own| text.starts_with(own.0)) {
            text = text[start.len()..].split_once(end).map_or("", |parts| parts.1);
        } else {
            code.push(first);
            text = &text[first.len_utf8()..];
        }
    }
    code
}

#[test]
fn the_tree_is_your_own() {
    let code = bare_code(include_str!("mine.rs"));
    for word in code.split(|c: char| !c.is_alphanumeric() && c != '_') {
        let is_borrowed = ["tanglewood", "lab"].contains(&word);
        assert!(!is_borrowed, "a tree of your own does not use `{word}`");
    }
}

#[test]
fn search_then_insert_then_remove() {
    for (stage, name) in (1..).zip(["search", "insert", "remove"]) {
        let small = (1..=5).flat_map(permutations).map(|order| {
            let twice = order.iter().chain(&order[..1]).map(|&key| 3 * key);
            let removals = twice
                .clone()
                .map(|key| Remove(key % (3 * order.len() as i32) + 3))
                .filter(|_| stage == 3);
            Vec::from_iter(twice.map(Insert).chain(removals))
        });
        for mut history in
            small.chain(long_histories(stage == 3).into_iter().filter(|_| stage > 1))
        {
            let Some((last, _)) = failure(&history, stage) else { continue };
            history.truncate(last + 1);
            shorten(&mut history, |shorter| Some(failure(shorter, stage)?.0));
            let (_, mut report) =
                failure(&history, stage).expect("it failed a moment ago");
            report.title =
                format!("Stage {stage} of 3, {name}, fails on {}", report.title);
            report.fail();
        }
        eprintln!("Stage {stage} of 3, {name}: passed.");
    }
}
