//! Every bound on input, but that on a drawn tree. `docs/syntax.md` and `docs/commands.md` state them.

use std::time::Duration;

const MIB: usize = 1 << 20;

/// Bytes in one chapter, or in any other text file that the tool parses.
pub const FILE_BYTES: usize = 4 * MIB;
/// Bytes in all chapters together.
pub const BOOK_BYTES: usize = 32 * MIB;
/// Lines in all chapters together.
pub const BOOK_LINES: usize = 1_000_000;
/// Bytes in a chunk's name.
pub const NAME_BYTES: usize = 500;
/// Chunks nested inside one another.
pub const DEPTH: usize = 100;
/// Chunk lines visited while expanding, references included.
pub const EXPANDED_LINES: usize = 1_000_000;
/// Bytes written while expanding, each round of substitution included.
pub const EXPANDED_BYTES: usize = 64 * MIB;
/// The same two for all listings together, and again for all examples that refer to chunks.
pub const EXCERPT_LINES: usize = 100_000;
pub const EXCERPT_BYTES: usize = 4 * MIB;
/// Revisions in a book whose versions, all taken together, hold a cycle. Each costs a search.
pub const CROSSING_REVISIONS: usize = 200;
/// Links from names to their definitions. Each can take a kilobyte while the book is rendered.
pub const NAME_LINKS: usize = 100_000;
/// Diagnostics printed by one run; the rest are counted.
pub const DIAGNOSTICS: usize = 500;
/// Bytes in one playground request.
pub const PLAYGROUND_BYTES: usize = 4000;
/// Operations drawn for one playground request.
pub const PLAYGROUND_OPERATIONS: usize = 40;
/// Running time of an example, a trace or an exercise's tests.
pub const RUN_TIME: Duration = Duration::from_secs(10);
/// Running time of an example in a book that stands in place. `mdbook test` has no limit.
pub const MDBOOK_RUN_TIME: Duration = Duration::from_secs(60);
/// Running time of all the tests of one checkpoint.
pub const SUITE_TIME: Duration = Duration::from_secs(600);
/// Bytes that an example, a trace or an exercise's tests may print.
pub const RUN_OUTPUT: usize = 16 * MIB;
/// Memory for an exercise's tests.
pub const RUN_MEMORY: usize = 1024 * MIB;
/// Backups kept; older ones are dropped.
pub const BACKUPS: usize = 50;
/// Bytes in all backups but the newest.
pub const BACKUP_BYTES: usize = 256 * MIB;
/// Earlier outputs remembered for each generated file.
pub const REMEMBERED_OUTPUTS: usize = 100;
/// Commits of the lock file that are searched for earlier outputs.
pub const GIT_COMMITS: usize = 5000;
/// How long a command waits for git to finish changing files.
pub const GIT_WAIT: Duration = Duration::from_secs(8);
/// How long a write waits, on Windows, for another program to close a file.
pub const BUSY_FILE_WAIT: Duration = Duration::from_secs(3);
/// Bytes in the hand-written files of a checkpoint or an exercise.
pub const COPY_BYTES: usize = 256 * MIB;
/// Memory for rendering, by an estimate. Past this a book is rendered only if the system will give that much.
pub const RENDER_MEMORY: usize = 1024 * MIB;
/// Bytes of tangled files that the site lists in full. A line counts as [`LISTED_LINE`] more.
pub const LISTED_BYTES: usize = 8 * MIB;
pub const LISTED_LINE: usize = 20;
