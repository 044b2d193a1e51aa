// This file is generated from book/src/search-trees.md.
// Edit the book and tangle it, or edit here and stitch.

//! Counting what an operation costs, and printing the counts as a table.

thread_local!(static COMPARISONS: std::cell::Cell<usize> = const { std::cell::Cell::new(0) });

#[derive(Clone, Copy, Eq)]
pub struct Counted(pub i32);

impl std::fmt::Debug for Counted {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

impl From<Counted> for i32 {
    fn from(key: Counted) -> i32 {
        key.0
    }
}

impl PartialEq for Counted {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Ord for Counted {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        COMPARISONS.set(COMPARISONS.get() + 1);
        self.0.cmp(&other.0)
    }
}

impl PartialOrd for Counted {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

/// How often `work` compares `Counted` keys.
pub fn comparisons<R>(work: impl FnOnce() -> R) -> usize {
    let before = COMPARISONS.get();
    work();
    COMPARISONS.get() - before
}

pub struct Table(Vec<Vec<String>>);

impl Table {
    /// Bars separate the headings.
    pub fn new(headings: &str) -> Self {
        Self(vec![headings.split(" | ").map(String::from).collect()])
    }

    pub fn row(&mut self, cells: &[&dyn std::fmt::Display]) {
        self.0.push(cells.iter().map(|cell| cell.to_string()).collect());
    }
}

impl std::fmt::Display for Table {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let width = |at: usize| self.0.iter().map(|row| row[at].len()).max().unwrap();
        for row in &self.0 {
            write!(f, "{:1$}", row[0], width(0))?;
            for (at, cell) in row.iter().enumerate().skip(1) {
                write!(f, "  {cell:>0$}", width(at))?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}
