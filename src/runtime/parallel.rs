//! Scoped threads. There is no pool, because a pool does not survive `fork()`.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use crate::error::{Error, Result};
use crate::runtime::memory::ThreadRoom;
use crate::runtime::{interrupt, settings};

/// The work, in nanoseconds, that pays for starting one thread.
const WORK_PER_THREAD: f64 = 400_000.0;

/// How many threads to use for a job of roughly `nanoseconds`.
pub(crate) fn threads_for(nanoseconds: f64) -> Result<usize> {
    Ok(if nanoseconds < 2.0 * WORK_PER_THREAD { 1 } else { threads_within(allowed_threads()?, nanoseconds) })
}

/// As [`threads_for`], for callers that have asked for [`allowed_threads`] once, since that reads files.
#[inline]
pub(crate) fn threads_within(allowed: usize, nanoseconds: f64) -> usize {
    if nanoseconds < WORK_PER_THREAD {
        1
    } else {
        ((nanoseconds / WORK_PER_THREAD) as usize).clamp(1, allowed)
    }
}

/// What the process's affinity, its cgroup and the settings allow.
pub(crate) fn allowed_threads() -> Result<usize> {
    let available = thread::available_parallelism().map_or(1, usize::from);
    Ok(settings::most_threads()?.map_or(available, |threads| threads.min(available)))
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
        return jobs.try_for_each(|job| interrupt::check().and_then(|()| work(&mut state, job)));
    }
    let queue = Mutex::new((jobs, Ok(())));
    let take = || {
        let (jobs, outcome) = &mut *lock(&queue);
        if outcome.is_ok() { jobs.next() } else { None }
    };
    let drain = || {
        let mut state = new_state();
        while let Some(job) = take() {
            if let Err(error) = interrupt::check().and_then(|()| work(&mut state, job)) {
                lock(&queue).1 = Err(error);
            }
        }
    };
    with_helpers(&mut (1..threads).map(|_| Box::new(drain) as _), &mut { drain });
    queue.into_inner().unwrap_or_else(PoisonError::into_inner).1
}

/// One thread's view of a [`team`].
pub(crate) struct Member<'a> {
    claimed: &'a AtomicUsize,
    finished: &'a AtomicUsize,
    /// Whether the host has interrupted. The remaining jobs are then skipped.
    is_interrupted: &'a AtomicBool,
    /// The number of jobs in the phases that this member has passed.
    passed: usize,
}

impl Member<'_> {
    /// Does a share of the jobs `0..jobs`, and returns when all of them are done, by whomever.
    #[inline(always)]
    pub(crate) fn share(&mut self, jobs: usize, mut work: impl FnMut(usize)) {
        /// Counts a job even if it panics, or the others would wait for ever.
        struct Finish<'a>(&'a AtomicUsize);
        impl Drop for Finish<'_> {
            fn drop(&mut self) {
                self.0.fetch_add(1, Release);
            }
        }

        let end = self.passed + jobs;
        while let Ok(job) = self.claimed.fetch_update(Relaxed, Relaxed, |job| (job < end).then_some(job + 1))
        {
            let _finish = Finish(self.finished);
            if interrupt::check().is_err() {
                self.is_interrupted.store(true, Relaxed);
            } else if !self.is_interrupted.load(Relaxed) {
                work(job - self.passed);
            }
        }
        while self.finished.load(Acquire) < end {
            thread::yield_now();
        }
        self.passed = end;
    }
}

/// Runs `phases` on one thread for each state. All go through the same calls of [`Member::share`], so
/// many short phases cost one start of the threads.
pub(crate) fn team<State: Send>(
    states: &mut [State],
    phases: impl Fn(&mut Member, &mut State) + Sync,
) -> Result<()> {
    let (claimed, finished, is_interrupted) =
        (&AtomicUsize::new(0), &AtomicUsize::new(0), &AtomicBool::new(false));
    let take_part =
        |state: &mut State| phases(&mut Member { claimed, finished, is_interrupted, passed: 0 }, state);
    match states {
        [] => {}
        [only] => take_part(only),
        [first, others @ ..] => {
            with_helpers(&mut others.iter_mut().map(|state| Box::new(|| take_part(state)) as _), &mut || {
                take_part(first)
            })
        }
    }
    if is_interrupted.load(Relaxed) { Err(Error::Interrupted) } else { Ok(()) }
}

/// Runs each helper on a thread, beside `work_here`. Where there is no room for a thread, or the system
/// refuses it, the helper is left out. It is not generic, so the code that starts threads is compiled once.
fn with_helpers<'a>(
    helpers: &mut dyn Iterator<Item = Box<dyn FnOnce() + Send + 'a>>,
    work_here: &mut dyn FnMut(),
) {
    thread::scope(|scope| {
        let start =
            |helper| Some((ThreadRoom::claim()?, thread::Builder::new().spawn_scoped(scope, helper).ok()?));
        let threads: Vec<_> = helpers.map_while(start).collect();
        work_here();
        // Unlike the scope's own wait, a join outlasts the thread, so the caller may fork at once.
        for (_room, thread) in threads {
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
    });
}
