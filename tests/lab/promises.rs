// This file is generated from book/src/insertion.md.
// Edit the book and tangle it, or edit here and stitch.

//! What an operation must do, and what each step of ours promises to the next.

use super::attempt::{Cause, InnerTree, Problem};
use super::frames::short_name;
use super::operations::Operation::{self, Insert, Remove};
use super::operations::{Case, Names, Recording, operations, record, replay};
use super::trees::keys;
use super::verdict::draw;
use super::{Black, Keys, Left, Link, Place, Red, Right, Step};

pub fn wrong_keys(before: &Keys, operation: Operation, after: &Keys) -> Option<String> {
    let (mut yours, mut expected) = (keys(after), keys(before));
    expected.retain(|&key| key != operation.key());
    expected.extend(matches!(operation, Insert(_)).then_some(operation.key()));
    expected.sort();
    if yours == expected {
        return None;
    }
    if let Some(key) = expected.iter().find(|key| !yours.contains(key)) {
        return Some(format!("{key} is missing"));
    } else if let Some(key) = yours.iter().find(|key| !expected.contains(key)) {
        return Some(format!("{key} should not be there"));
    }
    yours.sort();
    Some(match yours.windows(2).find(|pair| pair[0] == pair[1]) {
        Some(pair) => format!("{} is there twice", pair[0]),
        None => "the keys are out of order".into(),
    })
}

/// How many nodes had their children changed. Neither tree may have a free slot.
pub fn moved(old: &Keys, new: &Keys) -> usize {
    let family = |tree: &Keys, slot| {
        let node = &tree.arena[Link::to(slot)];
        (
            node.key,
            node.children.map(|link| tree.arena.get(link).map(|child| child.key)),
        )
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

pub fn too_much_change(before: &Keys, after: &Keys) -> Option<Problem> {
    let look = |tree: &Keys, link| {
        tree.arena.get(link).map(|node| (node.key, node.children, tree.color(link)))
    };
    let links = (0..after.arena.slots.len()).map(Link::to);
    let changed = links.filter(|&link| look(before, link) != look(after, link)).count();
    let most = (4.0 * (before.len as f64 + 1.0).log2()) as usize + 8;
    let text = || format!("{changed} nodes changed, expected at most {most}");
    (changed > most).then(|| Problem::lab_rule(text()))
}

pub fn broken_step(recording: &Recording, tree_is_wrong: bool) -> Option<Problem> {
    for (index, case) in recording.steps.iter().enumerate() {
        let next = recording.names_at(index + 1);
        let mut problem = if recording.is_from_black {
            broken_black_invariant(case, next)
        } else if tree_is_wrong && let Some(text) = broken_invariant(case) {
            Some(Problem::new(text))
        } else {
            broken_promise(case, next)
        };
        if tree_is_wrong && let Some(problem) = &mut problem {
            problem.lab_rule = None;
        }
        if let Some(problem) = problem {
            let cause = Cause::Step { index, variables: variables(case) };
            return Some(Problem { cause, ..problem });
        }
    }
    None
}

/// Such as "The moves of case 1, with node=4, parent=3:".
fn variables(case: &Case) -> String {
    let mut text = format!("The moves of {}", short_name(case.step));
    for (index, &(name, link)) in case.names[0].iter().enumerate() {
        let key = case.before.key_text(link).or(case.after.key_text(link));
        let lead = if index == 0 { ", with" } else { "," };
        text += &format!("{lead} {name}={}", key.as_deref().unwrap_or("empty"));
    }
    text + ":"
}

fn broken_promise(case: &Case, next: Option<&Names>) -> Option<Problem> {
    const LET: &str =
        "(Assign to a variable; a `let` only hides it until the next brace.)";
    let tree = &case.after;
    let named = |name| Some(next?.iter().find(|(other, _)| *other == name)?.1);
    let is_under = |upper, lower| {
        let node = named(upper).and_then(|upper| tree.arena.get(upper));
        node.zip(named(lower))
            .is_some_and(|(node, lower)| node.children.contains(&lower))
    };
    Some(match case.step {
        Step::Unlink => return broken_unlinking(case, next.is_some()),
        Step::Inner if !is_under("grandparent", "parent") => Problem::lab_rule(
            format!("after case 3, `parent` must name a child of `grandparent`. {LET}"),
        ),
        Step::RedSibling if tree.follow_path() != Ok(case.link("parent")) => {
            Problem::lab_rule("after case B, `path` must end at the place of `parent`")
        }
        Step::NearNephew
            if !is_under("parent", "sibling") || !is_under("sibling", "far") =>
        {
            Problem::lab_rule(format!(
                "after case D, `sibling` must name a child of `parent`, and `far` a child \
                 of that. {LET}"
            ))
        }
        Step::NearNephew
            if tree.is_red(named("sibling")?) || !tree.is_red(named("far")?) =>
        {
            Problem::lab_rule("after case D, `sibling` must be black and `far` red")
        }
        _ => return None,
    })
}

fn broken_unlinking(case: &Case, repair_followed: bool) -> Option<Problem> {
    let (before, after) = (&case.before, &case.after);
    let named = |name| Some(case.names[0].iter().find(|(other, _)| *other == name)?.1);
    let key = |link| before.arena.get(link).map_or(0, |node| node.key);
    let node = named("node")?;
    if let Some(fault) = wrong_keys(before, Remove(key(node)), after) {
        return Some(Problem::new(format!("after unlinking, {fault}")));
    }
    let successor = named("successor")?;
    let mut problem = match (after.follow_path(), before.color(successor)) {
        (Err(link), _) => Problem::lab_rule(format!(
            "`path` must lead down from the root, but its step through {} does not",
            key(link)
        )),
        (Ok(end), _) if end != before.child(successor, Right) => Problem::lab_rule(
            "`path` must end at the successor's old place, with its right subtree there",
        ),
        _ if after.color(successor) != before.color(node) => Problem::lab_rule(
            "the successor must have the colour of the node that it replaces",
        ),
        (_, Red) if repair_followed => {
            Problem::lab_rule("the tree has lost a red node, but the code said `Black`")
        }
        (_, Black) if !repair_followed => {
            Problem::lab_rule("the tree has lost a black node, but the code said `Red`")
        }
        _ => return None,
    };
    problem.text.insert_str(0, "after unlinking, ");
    Some(problem)
}

fn broken_invariant(case: &Case) -> Option<String> {
    use Step::*;
    let name = short_name(case.step);
    let (before, after) = (&case.before, &case.after);
    if case.step == Attach {
        let new = case.link("new");
        let not_red = (!after.is_red(new)).then(|| "the new node must be red".into());
        return wrong_keys(before, Insert(after.arena[new].key), after).or(not_red);
    } else if case.step == Finish {
        return after.is_red(after.root).then(|| "the root is red".into());
    } else if case.step == Unlink {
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
            "leave each path with as many black nodes as it had"
        }
        RedShort | FarNephew if new.iter().any(|count| *count != new[0]) => {
            "leave all paths with equally many black nodes"
        }
        _ => return None,
    };
    let [old, new] =
        [old, new].map(|counts| format!("{counts:?}").replace([',', '[', ']'], ""));
    Some(format!(
        "{name} must {expected}. From left to right they had {old}, and now have {new}"
    ))
}

/// For each empty subtree, the black nodes on the way down to it.
fn blacks_by_path(tree: &Keys, link: Link) -> Vec<usize> {
    let Some(node) = tree.arena.get(link) else { return vec![0] };
    let below = node.children.map(|child| blacks_by_path(tree, child)).concat();
    below.iter().map(|count| count + usize::from(!tree.is_red(link))).collect()
}

fn broken_black_invariant(case: &Case, next: Option<&Names>) -> Option<Problem> {
    let carrier = match case.step {
        Step::Attach => case.link("new"),
        Step::RedUncle => case.link("grandparent"),
        Step::Inner => next?.iter().find(|(name, _)| *name == "node")?.1,
        _ => return Some(Problem::new(case.after.check().err()?.to_string())),
    };
    let mut if_red = case.after.clone();
    if_red.paint(carrier, Red);
    let counts = blacks_by_path(&if_red, if_red.root);
    let holds =
        !case.after.is_red(carrier) && counts.iter().all(|count| *count == counts[0]);
    let (step, key) = (short_name(case.step), case.after.arena[carrier].key);
    (!holds).then(|| {
        Problem::lab_rule(format!(
            "after {step}, {key} must be black, and rule 2 must hold if it were red"
        ))
    })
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
        [Vec::from_iter(cases.iter().map(|case| case.step)), wanted.to_vec()]
            .map(|steps| Vec::from_iter(steps.into_iter().map(short_name)));
    expect!(ran, wanted, "{last} runs the wrong cases on\n{}", draw(&before));
}
