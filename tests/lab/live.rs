// This file is generated from book/src/live.md.
// Edit the book and tangle it, or edit here and stitch.

//! Answering the playground, the practice problems and `trace`.

use super::{Operation::*, *};

pub fn answer(request: &str, is_for_page: bool) -> Result<Vec<Frame>, String> {
    let request = request.trim();
    if let Some(wish) = request.strip_prefix("practice ") {
        return invent(wish).ok_or(format!("there is no practice called `{wish}`"));
    }
    let first = request.split(' ').next().unwrap_or_default();
    let kind =
        ["red-black", "avl", "left-leaning"].into_iter().find(|&kind| kind == first);
    let request = &request[kind.map_or(0, str::len)..];
    let (start, rest) = request.split_once(':').unwrap_or((".", request));
    let (unseen, seen) = rest.split_once('|').unwrap_or(("", rest));
    let (unseen, seen) = (try_operations(unseen)?, try_operations(seen)?);
    if seen.is_empty() && !rest.contains('|') {
        return Err("give some operations, such as +3 +1 -3".into());
    } else if seen.len() > 100 || unseen.len() > 1000 || start.len() > 2000 {
        return Err("that is past the limit of 100 operations".into());
    }
    if let Some(kind @ ("avl" | "left-leaning")) = kind {
        return Ok(film(kind, &unseen, &seen)?.split_off(usize::from(!seen.is_empty())));
    }
    let mut tree = try_parse(start)?;
    tree.check().map_err(|violation| {
        format!("`{}` is no red-black tree: {violation}", start.trim())
    })?;
    unseen.into_iter().for_each(|next| apply(&mut tree, next, &mut ()));
    let mut frames = vec![];
    for &operation in &seen {
        let mut searched = tree.clone();
        searched.locate(&operation.key());
        let mut recording = Recording::new(&searched);
        apply(&mut tree, operation, &mut recording);
        recording.shows_path = is_for_page;
        frames.extend(recording.frames(false));
        if recording.steps.is_empty() {
            frames.push((format!("{operation} changes nothing."), marked(&tree)));
        }
    }
    if is_for_page {
        let caption = if tree.len == 0 {
            "The tree is empty."
        } else {
            "Tap a node to remove it."
        };
        frames.push((caption.into(), marked(&tree)));
    }
    Ok(frames)
}

pub fn avl_sketch(tree: &avl::Avl<i32>, names: &[(&str, Link)]) -> Sketch {
    let copy = as_keys(tree);
    Sketch::new(&copy, &|place| {
        let Some(link) =
            copy.arena.get(copy.at(place)).and_then(|node| tree.find(&node.key))
        else {
            return String::new();
        };
        let name: String = names
            .iter()
            .filter(|own| own.1 == link)
            .map(|own| format!("[{}]", own.0))
            .collect();
        let tall = |side| {
            height(&Keys { root: copy.child(copy.at(place), side), ..copy.clone() })
        };
        let mark = if tall(Left).abs_diff(tall(Right)) > 1 { "!" } else { "" };
        format!("{name}[note={}]{mark}", 1 + tall(Left).max(tall(Right)))
    })
}

/// A frame of the tree after `unseen`, one for each step of `seen`, and one of the result.
pub fn film(
    kind: &str,
    unseen: &[Operation],
    seen: &[Operation],
) -> Result<Vec<Frame>, String> {
    let (mut avl, mut leaning, mut frames) = (avl::Avl::new(), Keys::new(), vec![]);
    let caption = |step: &str| {
        if step.is_empty() {
            "The riser is on top.".into()
        } else {
            format!("`<<{step}>>`")
        }
    };
    let still = |avl: &_, leaning: &_| {
        if kind == "avl" { avl_sketch(avl, &[]) } else { marked(leaning) }
    };
    for (turn, &operation) in unseen.iter().chain(seen).enumerate() {
        let is_seen = turn >= unseen.len();
        if turn == unseen.len() {
            let all = spell(&[unseen, seen].concat());
            frames.push((
                format!("@play {kind} {all}\n{}", title(&spell(seen))),
                still(&avl, &leaning),
            ));
        }
        let mut see_avl = |step: &str, tree: &avl::Avl<i32>, names: &[(&str, Link)]| {
            frames.extend(is_seen.then(|| (caption(step), avl_sketch(tree, names))))
        };
        match (kind, operation) {
            ("avl", Insert(key)) => avl.insert_avl(key, &mut see_avl),
            ("avl", Remove(key)) => avl.remove_avl(&key, &mut see_avl),
            (_, Insert(key)) => {
                leaning.insert_leaning(key, &mut |step, tree, names| {
                    frames.extend(
                        is_seen.then(|| (caption(step), named(tree, names, false))),
                    )
                })
            }
            (_, Remove(_)) => {
                return Err("the left-leaning tree of this book has no removal".into());
            }
        }
    }
    frames.push(("The tree is at rest.".into(), still(&avl, &leaning)));
    Ok(frames)
}

pub fn problem(tree: Keys, operation: Operation) -> Option<Vec<Frame>> {
    let mut steps = record(tree, &operation.to_string()).steps;
    steps.retain(|case| draw(&case.before) != draw(&case.after));
    let (words, kind) = match operation {
        Insert(key) => (format!("{key} has just been attached."), "insertion"),
        Remove(key) => (
            format!(
                "{key} has just been unlinked, and a subtree is one black node short."
            ),
            "removal",
        ),
    };
    let frame = |at: usize| {
        let next = steps.get(at + 1).map_or(&[][..], |case| &case.names[0]);
        let shown = Vec::from_iter(
            next.iter()
                .copied()
                .filter(|own| ["node", "short", "parent"].contains(&own.0)),
        );
        let caption = match at {
            0 => format!("@play practice {kind}\n{words}"),
            _ => caption_of_step(&steps[at]),
        };
        (caption, named(&steps[at].after, &shown, false))
    };
    (steps.len() > 1).then(|| (0..steps.len()).map(frame).collect())
}

fn caption_of_step(case: &Case) -> String {
    use Step::*;
    let insertion = [RedUncle, Outer, Inner, Finish];
    let removal = [RedShort, RedSibling, NoRedNephew, NearNephew, FarNephew];
    let inserting = insertion.contains(&case.step);
    let all: &[Step] = if inserting { &insertion } else { &removal };
    let against = if inserting { against_insertion } else { against_removal };
    let mut caption = format!("`<<{}>>`", describe(case.step).0);
    for &other in all.iter().filter(|&&other| other != case.step) {
        caption +=
            &format!("\n@not `<<{}>>` {}", describe(other).0, against(case, other));
    }
    caption
}

/// Such as "The uncle, 5, is red".
fn colour_of(case: &Case, name: &str, role: &str) -> String {
    match case.before.arena.get(case.link(name)) {
        None if name == "short" => {
            "The short subtree is empty, so its root counts as black".into()
        }
        None => format!("The {role} is an empty subtree, which counts as black"),
        Some(node) if case.color(name) == Red => {
            format!("The {role}, {}, is red", node.key)
        }
        Some(node) => format!("The {role}, {}, is black", node.key),
    }
}

fn against_insertion(case: &Case, chosen: Step) -> String {
    if case.step == Step::Finish {
        return "No red node has a red parent now, so there is no uncle to look at."
            .into();
    }
    let [node, parent, grandparent] =
        ["node", "parent", "grandparent"].map(|name| case.key(name));
    let uncle = colour_of(case, "uncle", "uncle");
    let side = |child, above| if child < above { "left" } else { "right" };
    let sides = format!(
        "{node} is a {} child, and its parent {parent} is a {} child",
        side(node, parent),
        side(parent, grandparent)
    );
    match chosen {
        Step::Finish => format!("The red {node} still has a red parent, {parent}."),
        Step::RedUncle => format!("{uncle}."),
        _ if case.step == Step::RedUncle => {
            format!("{uncle}, and that case needs a black one.")
        }
        Step::Outer => {
            format!("{sides}. An outer grandchild is on the same side twice.")
        }
        _ => format!("{sides}. An inner grandchild changes sides."),
    }
}

fn against_removal(case: &Case, chosen: Step) -> String {
    use Step::*;
    let (name, role, needed) = match (chosen, case.step) {
        (RedShort, _) => ("short", "root of the short subtree", "red"),
        (_, RedShort) => ("short", "root of the short subtree", "black"),
        (RedSibling, _) => ("sibling", "sibling", "red"),
        (_, RedSibling) => ("sibling", "sibling", "black"),
        (FarNephew, _) => ("far", "far nephew", "red"),
        (_, FarNephew) => ("far", "far nephew", "black"),
        (NearNephew, _) => ("near", "near nephew", "red"),
        _ => ("near", "near nephew", "black"),
    };
    let is_red = case.color(name) == Red;
    assert!(is_red != (needed == "red"), "the {role} does not rule out {chosen:?}");
    format!("{}, and that case needs a {needed} one.", colour_of(case, name, role))
}

fn invent(wish: &str) -> Option<Vec<Frame>> {
    let (kind, seed) = wish.split_once(' ')?;
    let seed = seed
        .parse::<u32>()
        .ok()
        .filter(|_| ["insertion", "removal"].contains(&kind))?;
    (u64::from(seed)..).take(1000).find_map(|seed| {
        let mut order = shuffled(5 + (seed % 8) as i32, seed);
        let last = order.pop()?;
        let tree = replay(&Vec::from_iter(order.iter().map(|&key| Insert(key))));
        problem(
            tree,
            if kind == "insertion" {
                Insert(last)
            } else {
                Remove(order[seed as usize % 4])
            },
        )
    })
}
