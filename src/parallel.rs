//! Scoped threads. There is no pool, because a pool does not survive `fork()`.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use crate::error::Result;

/// The work, in nanoseconds, that pays for starting one thread.
const WORK_PER_THREAD: f64 = 400_000.0;

/// How many threads to use for a job of roughly `nanoseconds`.
pub(crate) fn threads_for(nanoseconds: f64) -> usize {
    let worthwhile = (nanoseconds / WORK_PER_THREAD) as usize;
    if worthwhile < 2 {
        return 1;
    }
    let available = thread::available_parallelism().map_or(1, usize::from);
    let chosen = std::env::var("COLORFULL_THREADS").ok().and_then(|text| text.trim().parse::<usize>().ok());
    worthwhile.min(available).min(chosen.filter(|&threads| threads > 0).unwrap_or(available))
}

/// Locks a mutex. Poison is ignored: the panic behind it reaches the caller anyway.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Hands out `jobs` to up to `threads` threads, each with a state of its own, until one fails.
pub(crate) fn for_each<Job, State>(
    threads: usize,
    mut jobs: impl Iterator<Item = Job> + Send,
    new_state: impl Fn() -> State + Sync,
    work: impl Fn(&mut State, Job) -> Result<()> + Sync,
) -> Result<()> {
    if threads <= 1 {
        let mut state = new_state();
        return jobs.try_for_each(|job| work(&mut state, job));
    }
    let queue = Mutex::new((jobs, Ok(())));
    let take = || {
        let (jobs, outcome) = &mut *lock(&queue);
        if outcome.is_ok() { jobs.next() } else { None }
    };
    let drain = || {
        let mut state = new_state();
        while let Some(job) = take() {
            if let Err(error) = work(&mut state, job) {
                lock(&queue).1 = Err(error);
            }
        }
    };
    thread::scope(|scope| {
        // Where the system refuses a thread, the others take its share.
        let helpers: Vec<_> =
            (1..threads).map_while(|_| thread::Builder::new().spawn_scoped(scope, drain).ok()).collect();
        drain();
        // Unlike the scope's own wait, a join outlasts the thread, so the caller may fork at once.
        for helper in helpers {
            helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
    });
    queue.into_inner().unwrap_or_else(PoisonError::into_inner).1
}
