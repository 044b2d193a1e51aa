//! Sharing independent jobs among the cores.

use std::panic::resume_unwind;
use std::sync::Mutex;
use std::thread;

/// More would gain little, and each thread reserves a heap of its own.
const MOST_THREADS: usize = 4;

/// The result of `job` for each item, in order. Items are drawn one at a time, so an iterator
/// that reads files overlaps with the work on them.
pub fn map<T, R: Send>(
    items: impl Iterator<Item = T> + Send,
    job: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let pending = Mutex::new(items.enumerate().fuse());
    let work = || {
        let drawn = std::iter::from_fn(|| pending.lock().ok()?.next());
        drawn.map(|(index, item)| (index, job(item))).collect::<Vec<_>>()
    };
    let mut results = thread::scope(|scope| {
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let helpers: Vec<_> = (1..cores.min(MOST_THREADS)).map(|_| scope.spawn(work)).collect();
        let mut results = work();
        for helper in helpers {
            results.extend(helper.join().unwrap_or_else(|panic| resume_unwind(panic)));
        }
        results
    });
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}
