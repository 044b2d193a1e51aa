//! Every name that the prose puts in code quotes must exist.

use std::collections::HashSet;
use std::sync::Arc;

use super::members::Members;
use super::standard;
use crate::cargo::manifest;
use crate::literate::parse::{self, Role};
use crate::literate::tangle::{Banner, Output, tangle};
use crate::literate::web::Web;
use crate::project::lock::Lock;
use crate::project::{Project, includes, read, walk};
use crate::text::diagnostic::{Report, Result, error, warning};
use crate::text::paths;
use crate::text::rust::{self, Token};
use crate::text::source::Source;

const ALLOWED: &str = "book/allowed-names.txt";

/// Each costs a tangle. Later versions are still read, chunk by chunk.
const MOST_STATES: usize = 20;

pub fn check(project: &Project, web: &Web, outputs: &[Output]) -> Result {
    if !project.settings.check_names.unwrap_or(!web.definitions().is_empty()) {
        return Ok(());
    }
    let allowed = read::source(&project.root, ALLOWED)?;
    let manifest = manifest::load(&project.root).ok().flatten().unwrap_or_default();
    let crates = manifest::name(&manifest).into_iter().chain(manifest::dependencies(&manifest));
    let crates: Vec<String> = crates.map(|name| name.replace('-', "_")).collect();
    let earlier = earlier_states(project, web)?;
    // A version that lasts only a part of a chapter is in none of those states.
    let replaced =
        web.revisions().into_iter().flat_map(|part| web.history(&part.name).before(part));
    let replaced: Vec<String> = replaced.map(|part| part.code()).collect();

    let by_hand = written_by_hand(project, outputs)?;

    let mut book = Names::default();
    let lines = allowed.iter().flat_map(|source| source.text.lines());
    for line in lines.map(|line| line.split('#').next().unwrap_or(line)) {
        line.split_whitespace().for_each(|path| book.allow(path));
    }
    crates.iter().for_each(|name| book.allow(name));
    earlier
        .iter()
        .flatten()
        .chain(outputs)
        .for_each(|output| book.add_file(output.path, &output.text));
    by_hand.iter().for_each(|file| book.add_file(&file.path, &file.text));
    replaced.iter().for_each(|code| book.add_fragment(code));

    let (mut report, mut doubts) = (Report::default(), Report::default());
    for chapter in &project.chapters {
        let stand_ins = chapter.parts.iter().filter(|part| part.role == Role::StandIn);
        let own = stand_ins.map(|part| part.code());
        let examples = chapter.examples.iter().map(|example| {
            includes::expanded(project, example).into_iter().map(|(_, line)| line + "\n").collect()
        });
        let codes: Vec<String> = own.chain(examples).collect();
        let mut local = Names::default();
        codes.iter().for_each(|code| local.add_fragment(code));
        // The code in an exercise's heading is the exercise's own name.
        let names_exercise =
            |at| chapter.exercise_at(at).is_some_and(|own| own.span.range.contains(&at));
        for code in chapter.prose.code.iter().filter(|code| !names_exercise(code.range.start)) {
            let span = || chapter.source.span(code.range.clone());
            match lack(&code.text, [&book, &local]) {
                None => {}
                Some(_) if is_file(project, &book, &code.text) => {}
                Some(Lack::Name(name)) => {
                    let mut fault = error(format!("the code has no `{name}`")).at(span());
                    if let Some(near) = report.suggest(name, book.words.iter().copied()) {
                        fault = fault.help(format!("did you mean `{near}`?"));
                    }
                    let help =
                        format!("use the name that the code uses, or list this one in `{ALLOWED}`");
                    report.push(fault.help(help));
                }
                Some(Lack::Path(owner, member)) => {
                    let message = format!(
                        "the code has `{owner}` and `{member}`, but no `{owner}::{member}`"
                    );
                    let help =
                        format!("use the path that the code uses, or list this one in `{ALLOWED}`");
                    doubts.push(warning(message).at(span()).help(help));
                }
            }
        }
    }
    doubts.print();
    report.or(())
}

/// What some code, and a list, have.
#[derive(Default)]
struct Names<'c> {
    words: HashSet<&'c str>,
    members: Members<'c>,
    allowed: HashSet<&'c str>,
    /// Each step of each tangled file's path.
    files: HashSet<&'c str>,
}

impl<'c> Names<'c> {
    fn allow(&mut self, path: &'c str) {
        self.allowed.insert(path);
        self.words.extend(path.split("::"));
    }

    fn add_file(&mut self, path: &'c str, text: &'c str) {
        self.files.extend(path.split('/'));
        if path.ends_with(".rs") {
            self.members.add_file(path, text);
            self.words.extend(rust::names(text).map(|(name, _)| name));
        } else {
            self.words.extend(text.split(|c| !parse::is_word_char(c)));
        }
    }

    fn add_fragment(&mut self, code: &'c str) {
        self.words.extend(rust::names(code).map(|(name, _)| name));
        self.members.add_fragment(code);
    }
}

enum Lack<'c> {
    Name(&'c str),
    /// Both names exist, but not together.
    Path(&'c str, &'c str),
}

/// The first thing that inline code claims, and that neither Rust nor any of `sources` has.
fn lack<'c>(code: &'c str, sources: [&Names; 2]) -> Option<Lack<'c>> {
    let is_own = |name| sources.iter().any(|own| own.members.defines(name));
    let paths =
        code.split(|c| !parse::is_word_char(c) && c != ':').filter(|path| path.contains("::"));
    let paths = paths.map(|path| Vec::from_iter(path.split("::").filter(|step| !step.is_empty())));
    let of_std: HashSet<&str> =
        paths.filter(|path| standard::has_path(path) && !is_own(path[0])).flatten().collect();
    let is_known = |name: &&str| {
        sources.iter().any(|own| own.words.contains(name))
            || standard::is_everyday(name)
            || of_std.contains(name)
    };
    let exists = |(owner, member): &(&str, &str)| {
        let has = |own: &&Names| {
            own.allowed.contains(&*format!("{owner}::{member}")) || own.members.has(owner, member)
        };
        sources.iter().any(has)
            || standard::comes_unwritten(member)
            || (of_std.contains(owner) && of_std.contains(member))
    };
    let name = claimed(code).find(|name| !is_known(name)).map(Lack::Name);
    name.or_else(|| {
        Members::paths(code)
            .find(|pair| !exists(pair))
            .map(|(owner, member)| Lack::Path(owner, member))
    })
}

/// Whether `text` names a file or a folder that the book tangles or the project holds.
fn is_file(project: &Project, book: &Names, text: &str) -> bool {
    let is_in = |folder: &str| {
        paths::normalize(text).is_some_and(|path| project.root.join(folder).join(path).exists())
    };
    book.files.contains(text) || ["", "book", &project.src].into_iter().any(is_in)
}

/// The Rust files beside the tangled ones, as in a crate that is only partly in the book.
fn written_by_hand(project: &Project, outputs: &[Output]) -> Result<Vec<Arc<Source>>> {
    let (lock, _) = Lock::load(&project.root)?;
    let members = outputs
        .iter()
        .filter_map(|output| Some(&output.path[..output.path.find("/src/")? + "/src".len()]));
    let tangled: HashSet<&str> = outputs.iter().map(|output| output.path).collect();
    let mut files = vec![];
    for folder in members.chain(["src"]).collect::<HashSet<_>>() {
        for path in walk::everything(&project.root.join(folder))? {
            let path = format!("{folder}/{path}");
            if path.ends_with(".rs") && !tangled.contains(&*path) && !lock.knows(&path) {
                files.extend(read::source(&project.root, &path).ok().flatten());
            }
        }
    }
    Ok(files)
}

/// The files as they stand before each chapter that revises something.
fn earlier_states<'a>(project: &Project, web: &Web<'a>) -> Result<Vec<Vec<Output<'a>>>> {
    let mut revisions = web.revisions();
    revisions.dedup_by_key(|part| part.chapter);
    let state = |part| tangle(&web.before(&project.chapters, part), Banner::Without);
    revisions.into_iter().take(MOST_STATES).map(state).collect()
}

/// The names that inline code claims to exist: all of a lone name or path, and
/// in longer code whatever is called or is part of a path. Other words may be anything.
fn claimed(code: &str) -> impl Iterator<Item = &str> {
    const FILES: [&str; 15] = [
        ".rs", ".md", ".toml", ".lock", ".txt", ".snap", ".tsv", ".json", ".html", ".css", ".js",
        ".yml", ".io", ".org", ".com",
    ];
    let is_other = ["<<", "O(", ".git"].iter().any(|start| code.starts_with(start))
        || FILES.iter().any(|end| code.ends_with(end));
    let head = code.trim_start_matches('&').split(['<', '(', '[', '!']).next().unwrap_or(code);
    let is_path = head.chars().all(|c| parse::is_word_char(c) || c == ':' || c == '.')
        && !head.contains("..");
    let head_end =
        if is_path { code.len() - code.trim_start_matches('&').len() + head.len() } else { 0 };
    rust::tokens(code).filter_map(move |(token, range)| {
        let (before, after) = (&code[..range.start], &code[range.end..]);
        let is_claim = range.end <= head_end
            || before.ends_with("::")
            || after.starts_with("::")
            || after.starts_with('(');
        (token == Token::Name && is_claim && !is_other).then(|| &code[range])
    })
}
