// This file is generated from book/src/insertion.md.
// Edit the book and tangle it, or edit here and stitch.

//! Trying an algorithm on every small tree and on long histories, and explaining a failure.

use std::collections::{HashSet, VecDeque};
use std::panic::{self, AssertUnwindSafe};

use super::{Operation::*, *};

/// Every tree is tried up to this many keys.
const LARGEST: usize = 11;

#[derive(Clone, Copy)]
pub struct Judge {
    pub run: fn(&mut Keys, Operation, &mut Recording),
    /// Given the tree before, the operation and the tree after, says what is amiss.
    pub demand: fn(&Keys, Operation, &Keys) -> Option<String>,
    pub tries_removals: bool,
}

pub const JUDGE: Judge =
    Judge { run: apply, demand: |_, _, _| None, tries_removals: false };

struct Attempt {
    after: Keys,
    recording: Recording,
    fault: Option<String>,
    /// The index of the step that is at fault, if one is.
    blamed: Option<usize>,
}

impl Judge {
    fn attempt(self, before: &Keys, operation: Operation) -> Attempt {
        let (mut after, mut recording) = (before.clone(), Recording::new(before));
        let new = matches!(operation, Insert(_)).then_some(operation.key());
        name_slots(&after, new);
        take_pictures();
        let run =
            AssertUnwindSafe(|| (self.run)(&mut after, operation, &mut recording));
        let fault = if panic::catch_unwind(run).is_err() {
            Some("the code panicked, as it says above".into())
        } else {
            wrong_keys(before, operation, &after)
                .or_else(|| after.check().err().map(|violation| violation.to_string()))
                .or_else(|| too_much_change(before, &after))
                .or_else(|| (self.demand)(before, operation, &after))
        };
        let is_wrong = fault.is_some();
        let mut attempt = Attempt { after, recording, fault, blamed: None };
        for (index, case) in attempt.recording.steps.iter().enumerate() {
            let mut fault = broken_promise(case, attempt.recording.names_at(index + 1));
            if is_wrong {
                fault = upset_counts(case).or(fault);
            }
            if fault.is_some() {
                (attempt.fault, attempt.blamed) = (fault, Some(index));
                break;
            }
        }
        attempt
    }

    fn explain(history: &[Operation], before: &Keys, attempt: Attempt) -> ! {
        let Attempt { after, recording, fault, blamed } = attempt;
        eprintln!("\nThis sequence fails: {}\n", spell(history));
        eprintln!("Before {}:\n{}", history.last().unwrap(), draw(before));
        let began = "as it began (* marks where `path` leads):";
        for case in recording.steps.iter().take(blamed.map_or(usize::MAX, |at| at + 1))
        {
            if ![Step::Attach, Step::Finish].contains(&case.step) {
                let picture = case.before.picture(&case.names[0])[0].1.draw();
                eprintln!("{}, {began}\n{picture}", describe(case.step).0);
            }
        }
        if let Some(index) = blamed {
            let names = recording.names_at(index + 1).map_or(&[][..], |names| names);
            eprintln!(
                "It left:\n{}",
                recording.steps[index].after.picture(names)[0].1.draw()
            );
        } else {
            if let Some(names) = recording.names_at(recording.steps.len()) {
                eprintln!(
                    "The last step, {began}\n{}",
                    recording.tree.picture(names)[0].1.draw()
                );
            }
            eprintln!("At the end:\n{}", draw_blamed(&after));
        }
        eprintln!("{}What is wrong: {}.\n", take_pictures(), fault.unwrap());
        panic::resume_unwind(Box::new(()))
    }

    fn replay(self, history: &[Operation]) -> Keys {
        let (mut tree, mut recording) = (Keys::new(), Recording::deaf());
        history.iter().for_each(|&next| (self.run)(&mut tree, next, &mut recording));
        tree
    }

    /// Judges each operation on each tree, and lists them.
    fn explore(self) -> Vec<(Keys, Operation)> {
        let (mut trials, mut seen) = (vec![], HashSet::new());
        let mut pending = VecDeque::from([vec![]]);
        while let Some(history) = pending.pop_front() {
            let present = keys(&self.replay(&history));
            for longer in extensions(&history, &present, LARGEST, self.tries_removals) {
                trying_unannounced(&format!(
                    "the last of the operations {}",
                    spell(&longer)
                ));
                let (&last, earlier) = longer.split_last().unwrap();
                let before = self.replay(earlier);
                let attempt = self.attempt(&before, last);
                if attempt.fault.is_some() {
                    Self::explain(&longer, &before, attempt);
                }
                if seen.insert(
                    attempt.after.shape().to_string().replace(char::is_numeric, ""),
                ) {
                    pending.push_back(longer);
                }
                trials.push((before, last));
            }
        }
        trials
    }

    fn fails_at(self, history: &[Operation]) -> Option<usize> {
        trying_unannounced(&format!("one of the operations {}", spell(history)));
        let mut tree = Keys::new();
        history.iter().position(|&operation| {
            let attempt = self.attempt(&tree, operation);
            tree = attempt.after;
            attempt.fault.is_some()
        })
    }

    pub fn judge(self) {
        assert!(self.explore().iter().any(|(tree, _)| tree.len == LARGEST - 1));
        for mut history in long_histories(self.tries_removals) {
            let Some(last) = quietly(|| self.fails_at(&history)) else { continue };
            history.truncate(last + 1);
            shorten(&mut history, |shorter| self.fails_at(shorter));
            let (&last, earlier) = history.split_last().unwrap();
            let before = self.replay(earlier);
            Self::explain(&history, &before, self.attempt(&before, last));
        }
    }
}

pub fn wrong_keys(before: &Keys, operation: Operation, after: &Keys) -> Option<String> {
    let (mut yours, mut expected) = (keys(after), keys(before));
    expected.retain(|&key| key != operation.key());
    expected.extend(matches!(operation, Insert(_)).then_some(operation.key()));
    yours.sort();
    expected.sort();
    let at = (0..yours.len().max(expected.len()))
        .find(|&at| yours.get(at) != expected.get(at))?;
    Some(match (yours.get(at), expected.get(at)) {
        (own, Some(key)) if own.is_none_or(|own| own > key) => {
            format!("{key} is missing")
        }
        _ if expected.contains(&yours[at]) => format!("{} is there twice", yours[at]),
        _ => format!("{} should not be there", yours[at]),
    })
}

/// How many nodes have other children than they had. Neither tree may have a free slot.
pub fn moved(old: &Keys, new: &Keys) -> usize {
    let family = |tree: &Keys, slot| {
        let node = &tree.arena[Link::to(slot)];
        (node.key, node.children.map(|child| tree.arena.get(child).map(|own| own.key)))
    };
    let mut was = vec![];
    for (key, children) in (0..old.len).map(|slot| family(old, slot)) {
        was.resize(was.len().max(key as usize + 1), None);
        was[key as usize] = Some(children);
    }
    let families = (0..new.len).map(|slot| family(new, slot));
    families
        .filter(|&(key, children)| was.get(key as usize) != Some(&Some(children)))
        .count()
}

fn too_much_change(before: &Keys, after: &Keys) -> Option<String> {
    let look = |tree: &Keys, link| {
        tree.arena.get(link).map(|node| (node.key, node.children, tree.color(link)))
    };
    let links = (0..after.arena.slots.len()).map(Link::to);
    let changed = links.filter(|&link| look(before, link) != look(after, link)).count();
    let most = (4.0 * (before.len as f64 + 1.0).log2()) as usize + 8;
    (changed > most)
        .then(|| format!("yours changed {changed} nodes, expected at most {most}"))
}

fn broken_promise(case: &Case, next: Option<&Names>) -> Option<String> {
    let tree = &case.after;
    let named = |name| Some(next?.iter().find(|own| own.0 == name)?.1);
    let is_under = |upper: Option<Link>, lower: Option<Link>| {
        let node = upper.and_then(|upper| tree.arena.get(upper));
        node.zip(lower).is_some_and(|(node, lower)| node.children.contains(&lower))
    };
    let promise = match case.step {
        Step::Unlink => return broken_unlinking(case, next.is_some()),
        Step::Inner if !is_under(named("grandparent"), named("parent")) => {
            "after case 3, `parent` must name a child of `grandparent`"
        }
        Step::RedSibling if follow_path(tree) != Ok(case.link("parent")) => {
            return Some(
                "after case B, `path` must end at the place of `parent`".into(),
            );
        }
        Step::NearNephew
            if !is_under(named("parent"), named("sibling"))
                || !is_under(named("sibling"), named("far")) =>
        {
            "after case D, `sibling` must name a child of `parent`, and `far` a child of that"
        }
        Step::NearNephew
            if tree.is_red(named("sibling")?) || !tree.is_red(named("far")?) =>
        {
            return Some("after case D, `sibling` must be black and `far` red".into());
        }
        _ => return None,
    };
    Some(format!(
        "{promise}. (Assign to a variable; a `let` only hides it until the next brace)"
    ))
}

/// What hangs where `path` ends; or the first node of it that is not where it says.
fn follow_path(tree: &Keys) -> Result<Link, Link> {
    let mut path = tree.path.clone();
    let steps = Vec::from_iter(std::iter::from_fn(|| path.pop()));
    let mut here = tree.root;
    for &(link, side) in steps.iter().rev() {
        if link != here || tree.arena.get(link).is_none() {
            return Err(link);
        }
        here = tree.child(link, side);
    }
    Ok(here)
}

fn broken_unlinking(case: &Case, is_repaired: bool) -> Option<String> {
    let (before, after) = (&case.before, &case.after);
    let &(_, successor) = case.names[0].iter().find(|own| own.0 == "successor")?;
    let node = case.link("node");
    let key = |link| before.arena.get(link).map_or(0, |node| node.key);
    if let Some(fault) = wrong_keys(before, Remove(key(node)), after) {
        return Some(fault);
    }
    let fault = match (follow_path(after), before.color(successor)) {
        (Err(link), _) => format!(
            "`path` must lead down from the root, but its step through {} does not",
            key(link)
        ),
        (Ok(end), _) if end != before.child(successor, Right) => {
            "`path` must end at the successor's old place, with its right subtree there"
                .into()
        }
        _ if after.color(successor) != before.color(node) => {
            "the successor must have the colour of the node that it replaces".into()
        }
        (_, Red) if is_repaired => {
            "the tree has lost a red node, but yours said `Black`".into()
        }
        (_, Black) if !is_repaired => {
            "the tree has lost a black node, but yours said `Red`".into()
        }
        _ => return None,
    };
    Some(format!("after unlinking, {fault}"))
}

fn upset_counts(case: &Case) -> Option<String> {
    use Step::*;
    let name = describe(case.step).0.split(':').next()?.replacen('C', "c", 1);
    let (before, after) = (&case.before, &case.after);
    if [Attach, Unlink, Finish].contains(&case.step) {
        return None;
    } else if draw(after).contains("again") || keys(after) != keys(before) {
        return Some(format!("{name} must keep each key once, and in order"));
    }
    let [old, new] = [before, after].map(|tree| blacks_by_path(tree, tree.root));
    let expected = match case.step {
        NoRedNephew => {
            let below =
                [before, after].map(|tree| blacks_by_path(tree, case.link("parent")));
            let least = below[0].iter().min()?;
            if below[1].iter().all(|count| count == least) {
                return None;
            }
            "make the sibling's paths as short as those of `short`"
        }
        RedUncle | Outer | Inner | RedSibling | NearNephew if old != new => {
            "leave each path with as many as it had"
        }
        _ => return None,
    };
    Some(format!(
        "from left to right the paths had {old:?} black nodes, and now have {new:?}; {name} must {expected}"
    ))
}

/// For each empty subtree, the black nodes on the way down to it.
fn blacks_by_path(tree: &Keys, link: Link) -> Vec<usize> {
    let Some(node) = tree.arena.get(link) else { return vec![0] };
    let below = node.children.map(|child| blacks_by_path(tree, child)).concat();
    below.iter().map(|count| count + usize::from(!tree.is_red(link))).collect()
}

pub fn extensions(
    history: &[Operation],
    present: &[i32],
    largest: usize,
    with_removals: bool,
) -> Vec<Vec<Operation>> {
    let insert_above = |low: i32| {
        let shift = |&operation: &Operation| match operation {
            Insert(key) => Insert(key + i32::from(key > low)),
            Remove(key) => Remove(key + i32::from(key > low)),
        };
        history.iter().map(shift).chain([Insert(low + 1)]).collect()
    };
    let gaps = present.iter().rev().chain(&[0]).filter(|_| present.len() < largest);
    let removals = present.iter().filter(|_| with_removals);
    let remove = |&key| [history, &[Remove(key)]].concat();
    gaps.copied().map(insert_above).chain(removals.map(remove)).collect()
}

pub fn long_histories(with_removals: bool) -> Vec<Vec<Operation>> {
    let (rising, mixed) = (irregular(130, 1), irregular(250, 2));
    let stirred = |seed| {
        Vec::from_iter(shuffled(250, seed).iter().map(|&at| mixed[at as usize - 1]))
    };
    let falling = Vec::from_iter(rising.iter().rev().copied());
    let orders = [
        [rising.clone(), rising.clone()],
        [falling.clone(), falling],
        [stirred(1), stirred(2)],
    ];
    let history = |[filling, emptying]: [Vec<i32>; 2]| {
        let mut history = Vec::from_iter(filling.into_iter().map(Insert));
        for (turn, &key) in emptying.iter().enumerate().filter(|_| with_removals) {
            history.push(Remove(key));
            history.extend((turn % 7 == 6).then(|| Insert(emptying[turn / 2])));
        }
        history
    };
    orders.map(history).into()
}

pub fn spell(history: &[Operation]) -> String {
    Vec::from_iter(history.iter().map(Operation::to_string)).join(" ")
}

/// `fails_at` tells where a history first goes wrong.
pub fn shorten(
    history: &mut Vec<Operation>,
    fails_at: impl Fn(&[Operation]) -> Option<usize>,
) {
    let (mut work, mut run) = (0, history.len());
    while run > 0 && work < 12_000 {
        let (mut start, len) = (0, history.len());
        while start + run < history.len() && work < 12_000 {
            let shorter = [&history[..start], &history[start + run..]].concat();
            work += shorter.len();
            match quietly(|| fails_at(&shorter)) {
                Some(last) => *history = shorter[..=last].to_vec(),
                None => start += run,
            }
        }
        run = if run == 1 && history.len() < len { 1 } else { run / 2 };
    }
}

pub fn judge_insertions() {
    JUDGE.judge();
}

pub fn judge_removals() {
    Judge { tries_removals: true, ..JUDGE }.judge();
}

pub fn trials() -> Vec<(Keys, Operation)> {
    Judge { tries_removals: true, ..JUDGE }.explore()
}

pub fn insertions() -> impl Iterator<Item = (Keys, i32)> {
    JUDGE.explore().into_iter().map(|(tree, operation)| (tree, operation.key()))
}

pub fn removals() -> impl Iterator<Item = (Keys, i32)> {
    let removals = trials().into_iter().filter(|trial| matches!(trial.1, Remove(_)));
    removals.map(|(tree, operation)| (tree, operation.key()))
}

/// Runs case 2 at the root, with the parent on the left.
pub fn force_case_2(tree: &mut Keys) {
    let (grandparent, parent) = (tree.root, tree.child(tree.root, Left));
    tree.rotate(Place::Root, Right);
    tree.paint(parent, Black);
    tree.paint(grandparent, Red);
}

#[track_caller]
pub fn assert_last_runs(text: &str, wanted: &[Step]) {
    let all = operations(text);
    let (last, earlier) = all.split_last().expect("give some operations");
    let before = replay(earlier);
    let cases = record(before.clone(), &last.to_string()).cases();
    let [ran, wanted] =
        [Vec::from_iter(cases.iter().map(|case| case.step)), wanted.to_vec()].map(
            |steps| Vec::from_iter(steps.into_iter().map(|step| describe(step).0)),
        );
    expect!(ran, wanted, "{last} runs the wrong cases on\n{}", draw(&before));
}
