//! Runs independent jobs on several threads, such as parsing each chapter of a book.
//! The calling thread takes part, so a machine with one core starts no thread.

use std::panic::resume_unwind;
use std::sync::Mutex;
use std::thread;

/// More threads would gain little, and each thread reserves a heap of its own.
const MAX_THREADS: usize = 4;

/// Returns the result of `job` for each item, in order. The threads take items one at a time, so if
/// the iterator reads files, one file is read while others are processed.
pub fn map<T, R: Send>(
    items: impl Iterator<Item = T> + Send,
    job: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let pending = Mutex::new(items.enumerate().fuse());
    let work = || {
        // A poisoned lock means that the iterator panicked in another thread. That panic reaches
        // the caller, so this thread only has to stop.
        let taken = std::iter::from_fn(|| pending.lock().ok()?.next());
        taken.map(|(index, item)| (index, job(item))).collect::<Vec<_>>()
    };
    let mut results = thread::scope(|scope| {
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let workers: Vec<_> = (1..cores.min(MAX_THREADS)).map(|_| scope.spawn(work)).collect();
        let mut results = work();
        for worker in workers {
            results.extend(worker.join().unwrap_or_else(|panic| resume_unwind(panic)));
        }
        results
    });
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}
