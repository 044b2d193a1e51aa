//! `exercise`: the learner's loop.

use std::path::Path;
use std::sync::mpsc;

use super::{Outcome, results};
use crate::cargo::{manifest, package};
use crate::commands::cli::{ExerciseCommand as Action, Format};
use crate::exercise::judge::{Judgement, Verdict};
use crate::exercise::progress::{Progress, unused_name};
use crate::exercise::terminal::{listing, prose};
use crate::exercise::work::Work;
use crate::exercise::{self, Package, Task, WORK, brief, handout, relay};
use crate::literate::parse::{Role, Section};
use crate::literate::web::Web;
use crate::project::watch::Watcher;
use crate::project::write::{self, Batch};
use crate::project::{self, Project, walk};
use crate::text::diagnostic::{Result, error, say};
use crate::text::invocation::TOOL;

pub fn run(root: &Path, action: &Action) -> Result<Outcome> {
    let project = Project::load(root)?;
    let course =
        Course { root, web: Web::new(&project.chapters)?, tasks: exercise::all(&project.chapters) };
    if course.tasks.is_empty() {
        return Err(error("this book has no exercises")
            .help("begin one with a heading like \"Exercise `name` (easy): Title\"")
            .into());
    }
    let done = match action {
        Action::List { format } => results::list(&course, *format),
        Action::Run { all: true, format, .. } => {
            let begun = course.tasks.iter().copied().filter(|&task| course.is_begun(task));
            return results::run(&course, begun, *format);
        }
        Action::Run { which, format: Format::Json, .. } => {
            let progress = Progress::load(root)?;
            let task =
                which.name.as_ref().map(|name| exercise::named(&course.tasks, name)).transpose()?;
            return results::run(
                &course,
                task.or_else(|| course.current(&progress)).into_iter(),
                Format::Json,
            );
        }
        Action::Run { which, .. } => {
            return course
                .choose(&which.name)?
                .map_or(Ok(Outcome::Passed), |task| course.attempt(task));
        }
        Action::Watch(which) => course.with(&which.name, Course::watch),
        Action::Hint(which) => course.with(&which.name, Course::hint),
        Action::Solution(which) => course.with(&which.name, Course::solution),
        Action::Reset(which) => course.with(&which.name, Course::reset),
        Action::Verify { name: None } => super::verify::run(root, &course.web, &course.tasks),
        Action::Verify { name: Some(name) } => {
            super::verify::run(root, &course.web, &[exercise::named(&course.tasks, name)?])
        }
    };
    done.map(|()| Outcome::Passed)
}

pub struct Course<'a> {
    pub root: &'a Path,
    web: Web<'a>,
    pub tasks: Vec<Task<'a>>,
}

impl<'a> Course<'a> {
    fn with(&self, name: &Option<String>, act: fn(&Self, Task<'a>) -> Result) -> Result {
        self.choose(name)?.map_or(Ok(()), |task| act(self, task))
    }

    /// The named exercise; or the latest, if it is unsolved; or the first unsolved one.
    fn choose(&self, name: &Option<String>) -> Result<Option<Task<'a>>> {
        if let Some(name) = name {
            return exercise::named(&self.tasks, name).map(Some);
        }
        Ok(or_say_done(self.current(&Progress::load(self.root)?)))
    }

    fn current(&self, progress: &Progress) -> Option<Task<'a>> {
        let latest = self.tasks.iter().find(|task| task.name() == progress.latest);
        let is_on_it = latest.is_some_and(|&task| !self.is_solved(progress, task));
        self.first_unsolved(progress, if is_on_it { &progress.latest } else { "" })
    }

    /// The first unsolved exercise from the named one on, going round.
    fn first_unsolved(&self, progress: &Progress, from: &str) -> Option<Task<'a>> {
        let start = self.tasks.iter().position(|task| task.name() == from).unwrap_or(0);
        let (earlier, later) = self.tasks.split_at(start);
        later.iter().chain(earlier).copied().find(|&task| !self.is_solved(progress, task))
    }

    fn unsolved_from(&self, name: &str) -> Result<Option<Task<'a>>> {
        Ok(or_say_done(self.first_unsolved(&Progress::load(self.root)?, name)))
    }

    pub fn is_begun(&self, task: Task) -> bool {
        !walk::is_vacant(&self.root.join(task.folder()))
    }

    /// Whether the work that passed is the work that is there now.
    pub fn is_solved(&self, progress: &Progress, task: Task) -> bool {
        let record = progress.of(task.name());
        let is_as_judged =
            || Work::read(self.root, task).is_ok_and(|work| work.fingerprint() == record.judged);
        record.solved && (record.judged.is_empty() || is_as_judged())
    }

    fn starter(&self, task: Task<'a>) -> Result<Package> {
        let name = format!("exercise-{}", task.name());
        let mut package = task.package(self.root, &self.web, task.starter(), &name)?;
        brief::add(&mut package, task);
        Ok(package)
    }

    fn create(&self, task: Task, mut package: Package) -> Result {
        // So that plain `cargo test` in the folder shares its builds with the other exercises.
        package::edit(&mut package.files, manifest::CONFIG, |config| {
            manifest::table(config, "build")
                .insert("target-dir".into(), "../../target/exercises".into());
        })?;
        if project::has_alias(self.root) {
            relay::add(&mut package.files)?;
        }
        package.files.insert(handout::FILE.to_owned(), package.handout.to_bytes());
        let mut batch = Batch::default();
        batch.write_changed(&self.root.join(task.folder()), package.files);
        batch.commit()?;
        Progress::update(self.root, task.name(), |record| {
            (record.solved, record.begun, record.places) =
                (false, package.fingerprint, package.places);
        })
    }

    fn create_aloud(&self, task: Task<'a>) -> Result {
        self.create(task, self.starter(task)?)?;
        say!("Created {}.\n\n{}\n", task.folder(), brief::task(task));
        Ok(())
    }

    /// Judges the work, which is begun if need be, and records the verdict. Gives the places to edit too.
    pub fn judge(&self, task: Task<'a>) -> Result<(Judgement, Vec<String>)> {
        let (name, fresh) = (task.name(), self.starter(task)?);
        if !self.is_begun(task) {
            self.create(task, fresh.clone())?;
        }
        let (record, work) = (Progress::load(self.root)?.of(name), Work::read(self.root, task)?);
        let mut judgement = work.judge(&record, &fresh)?;
        Progress::update(self.root, name, |record| {
            record.solved = matches!(judgement.verdict, Verdict::Passed(_));
            record.judged = work.fingerprint();
        })?;
        if !record.begun.is_empty() && record.begun != fresh.fingerprint {
            judgement.notes.push(format!(
                "This exercise has changed in the book since you began it. Your copy is untouched;\n\
                 `{TOOL} exercise reset {name}` gives you the new one and keeps a backup."
            ));
        }
        Ok((judgement, if record.places.is_empty() { fresh.places } else { record.places }))
    }

    fn attempt(&self, task: Task<'a>) -> Result<Outcome> {
        if !self.is_begun(task) {
            self.create_aloud(task)?;
        }
        let (name, (Judgement { verdict, printed, notes }, places)) =
            (task.name(), self.judge(task)?);
        say!("{}\n", printed.trim());
        notes.iter().for_each(|note| say!("{note}\n"));
        if let Verdict::Passed(_) = verdict {
            say!("{} To compare answers: {TOOL} exercise solution {name}", verdict.sentence(name));
            self.unsolved_from(name)?
                .inspect(|next| say!("Next: {TOOL} exercise run {}", next.name()));
            return Ok(Outcome::Passed);
        }
        say!("{}", verdict.sentence(name));
        places.iter().for_each(|place| say!("Edit: {}/{place}", task.folder()));
        say!("Hint: {TOOL} exercise hint {name}");
        Ok(Outcome::Failed)
    }

    fn watch(&self, mut task: Task<'a>) -> Result {
        let (sender, typed) = mpsc::channel();
        std::thread::spawn(move || {
            std::io::stdin()
                .lines()
                .map_while(|line| line.ok())
                .try_for_each(|line| sender.send(line))
        });
        loop {
            if !self.is_begun(task) {
                self.create(task, self.starter(task)?)?;
            }
            let watcher = Watcher::new(&self.root.join(task.folder()));
            let solved =
                self.attempt(task).map_err(|failure| failure.print()) == Ok(Outcome::Passed);
            if !solved {
                say!("\n{}", brief::task(task));
            }
            let choice = if solved { "n for the next exercise" } else { "h for a hint" };
            say!("\n[waiting for a save; or type {choice}, or q to quit, then Enter]");
            while !watcher.changed() {
                match typed.try_recv().as_deref().map(str::trim) {
                    Ok("q") => return Ok(()),
                    Ok("h") => self.hint(task)?,
                    Ok("n" | "") if solved => {
                        let Some(next) = self.unsolved_from(task.name())? else { return Ok(()) };
                        task = next;
                        break;
                    }
                    _ => {}
                }
            }
            say!("\n{}\n", "-".repeat(72));
        }
    }

    fn hint(&self, task: Task<'a>) -> Result {
        let hints: Vec<_> = task.exercise.sections(Section::Hint).collect();
        let shown =
            Progress::load(self.root)?.of(task.name()).hints.saturating_add(1).min(hints.len());
        for (number, hint) in (1..).zip(&hints[..shown]) {
            say!(
                "Hint {number} of {} for {}:\n{}\n",
                hints.len(),
                task.name(),
                prose(task.text(hint.clone()))
            );
        }
        if shown == hints.len() {
            say!(
                "There are no more hints. For the answer: {TOOL} exercise solution {}",
                task.name()
            );
        }
        Progress::update(self.root, task.name(), |record| record.hints = shown)
    }

    fn solution(&self, task: Task<'a>) -> Result {
        for answer in task.exercise.sections(Section::Answer) {
            say!("{}\n\n{}", task.exercise.title, prose(task.text(answer)));
        }
        // Where the real program was cut open, the answer is the chunk that was cut out.
        let web = task.web(&self.web);
        let cut_out = task.parts_in(task.starter()).flat_map(|starter| web.parts(&starter.name));
        cut_out.filter(|part| part.role == Role::Book).for_each(|part| say!("\n{}", listing(part)));
        Ok(())
    }

    fn reset(&self, task: Task<'a>) -> Result {
        let package = self.starter(task)?;
        if self.is_begun(task) {
            let backups = self.root.join(WORK).join(".backups");
            write::create_folder(&backups)?;
            let backup = unused_name(&backups.join(task.name()));
            write::rename(&self.root.join(task.folder()), &backup)?;
            say!(
                "Your work is kept in {}.",
                backup.strip_prefix(self.root).unwrap_or(&backup).display()
            );
        }
        package
            .places
            .iter()
            .for_each(|place| say!("The starter is back at {}/{place}.", task.folder()));
        self.create_aloud(task)
    }
}

fn or_say_done(task: Option<Task>) -> Option<Task> {
    if task.is_none() {
        say!("Every exercise is solved.");
    }
    task
}
