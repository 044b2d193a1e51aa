//! Frames as problems for a reader to work.
//!
//! A frame whose caption opens by mentioning a chunk is a step: that chunk ran, and left this
//! tree. Any other frame starts a problem.

use crate::frames::{Color, Frame, Kind, Tree};

/// The chunk that a step's caption names, and the words after it.
pub fn step(frame: &Frame) -> Option<(&str, &str)> {
    frame.caption.strip_prefix("`<<")?.split_once(">>`")
}

/// Every chunk that a frame names as a case, whether or not it ran.
pub fn chunks(frame: &Frame) -> impl Iterator<Item = &str> {
    let others = frame.ruled_out.iter().map(|(chunk, _)| &**chunk);
    step(frame).map(|(chunk, _)| chunk).into_iter().chain(others)
}

/// The frames of each problem: its start, and then its steps.
pub fn each(frames: &[Frame]) -> impl Iterator<Item = &[Frame]> {
    frames.chunk_by(|_, next| step(next).is_some())
}

/// The problems as JSON, or what keeps the frames from being any.
pub fn json(frames: &[Frame]) -> Result<String, String> {
    let problems = each(frames).map(|own| problem(&own[0], &own[1..]));
    Ok(format!("[{}]", problems.collect::<Result<Vec<_>, _>>()?.join(",")))
}

fn problem(start: &Frame, steps: &[Frame]) -> Result<String, String> {
    if step(start).is_some() || steps.is_empty() {
        return Err(
            "a problem is a frame, and then frames whose captions open with a chunk's name"
                .to_owned(),
        );
    }
    if start.tree.key().is_none() || steps.iter().any(|step| step.tree.keys() != start.tree.keys())
    {
        return Err(format!("the steps of \"{}\" do not all have its keys", start.caption));
    }
    let mut list = vec![];
    for frame in steps {
        let (chunk, words) = step(frame).unwrap_or_default();
        let [chunk, words] = [chunk, words.trim()].map(quoted);
        let facts = frame
            .ruled_out
            .iter()
            .map(|(other, fact)| format!("[{},{}]", quoted(other), quoted(fact)));
        list.push(format!(
            r#"{{"chunk":{chunk},"words":{words},"ruledOut":[{}],"tree":{}}}"#,
            Vec::from_iter(facts).join(","),
            tree(&frame.tree)
        ));
    }
    Ok(format!(
        r#"{{"words":{},"more":{},"tree":{},"steps":[{}]}}"#,
        quoted(&start.caption),
        quoted(start.play.as_deref().unwrap_or_default()),
        tree(&start.tree),
        list.join(",")
    ))
}

fn tree(own: &Tree) -> String {
    let (Kind::Node { key, color }, [left, right]) = (&own.kind, &own.children[..]) else {
        return "null".into();
    };
    let color = match color {
        Color::Red => "red",
        Color::Black => "black",
        Color::Plain => "plain",
    };
    let name = quoted(own.name.as_deref().unwrap_or_default());
    format!(
        r#"{{"key":{},"color":"{color}","name":{name},"children":[{},{}]}}"#,
        quoted(key),
        tree(left),
        tree(right)
    )
}

fn quoted(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        '"' | '\\' | ..' ' => format!("\\u{:04x}", u32::from(c)),
        _ => c.to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}
