//! Works through the expressions of a text on all threads, with memory that does not grow with the text.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, Mutex};

use rustc_hash::FxHashMap;

use crate::algebra::{Contracted, Expression, Fingerprint, IndexKind};
use crate::error::{Error, Message, Result};
use crate::files::{Source, TextParts};
use crate::notation::{Declarations, Entry, FormProgram, Notation, Part, Reading, Splitter};
use crate::runtime::memory;
use crate::runtime::parallel::{self, lock};
use crate::runtime::warnings::{warn, with_warnings};

/// How many bytes of the text are read at a time, unless an expression is longer.
const PART: usize = 1 << 18;
/// The bytes that the results may take which wait for their turn, and those which are kept for equal expressions.
const WAITING: usize = 1 << 24;
const KEPT: usize = 1 << 26;

/// A text that may have many expressions.
#[derive(Debug, Clone, Copy)]
pub struct Expressions<'a> {
    /// The text or its file.
    pub source: Source<'a>,
    /// Whether each line, or each entry of a list, is an expression. Definitions that end in semicolons are always taken
    /// one by one.
    pub each: bool,
}

/// Says which expression a result belongs to.
#[non_exhaustive]
pub struct Heading<'a> {
    /// The name that its definition gives it.
    pub name: Option<&'a str>,
    /// Its place in the text, counted from 0.
    pub number: usize,
    /// Whether the text is just this expression, and was not taken as a list.
    pub is_only: bool,
    /// The notation of the text.
    pub notation: Notation,
    /// The fraction of the text that has been worked through, if its length is known.
    pub done: Option<f64>,
    declared: &'a Declarations,
}

impl Heading<'_> {
    /// That of a result which stands alone, as a scalar product does.
    pub fn of_only(notation: Notation) -> Self {
        static NONE: LazyLock<Declarations> = LazyLock::new(Declarations::default);
        Self { name: None, number: 0, is_only: true, notation, done: None, declared: &NONE }
    }
}

impl FormProgram {
    /// `Local F = expression;` under the name of `heading`, after the declarations that it needs. An expression without a
    /// name is called F, or F1, F2 and so on in a list. `indices` are its free ones, as it spells them.
    pub fn define(
        &mut self,
        heading: &Heading,
        expression: &str,
        indices: &[(String, Option<IndexKind>)],
    ) -> String {
        let numbered = if heading.is_only { "F".into() } else { format!("F{}", heading.number + 1) };
        self.definition(heading.name.unwrap_or(&numbered), expression, indices, heading.declared)
    }
}

/// An expression that is to be worked out.
pub(super) struct Task<'a> {
    pub(super) expression: Expression,
    pub(super) notation: Notation,
    /// The graphs that this thread has met, unless the expression is the only one.
    pub(super) contracted: Option<&'a mut Contracted>,
    pub(super) progress: Option<&'a dyn Fn(f64)>,
}

/// A result, and about how many bytes it takes.
pub(super) type Weighed<T> = (T, usize);

type ByFingerprint<T> = FxHashMap<Fingerprint, Arc<Weighed<T>>>;

/// What the threads share.
struct Team<State, T, New, Work> {
    new_state: New,
    work: Work,
    idle: Mutex<Vec<(State, Contracted)>>,
    /// The results of single products, and their bytes.
    known: Mutex<Weighed<ByFingerprint<T>>>,
    warnings: Mutex<Vec<Message>>,
}

impl<State: Send, T: Send + Sync, New, Work> Team<State, T, New, Work>
where
    New: Fn() -> State + Sync,
    Work: Fn(&mut State, Task) -> Result<Weighed<T>> + Sync,
{
    fn result(
        &self,
        (state, contracted): &mut (State, Contracted),
        expression: Expression,
        notation: Notation,
    ) -> Result<Arc<Weighed<T>>> {
        let fingerprint = expression.fingerprint()?;
        if let Some(known) =
            fingerprint.as_ref().and_then(|fingerprint| lock(&self.known).0.get(fingerprint).cloned())
        {
            return Ok(known);
        }
        let bytes = 200 * expression.root.size();
        let result = Arc::new((self.work)(
            state,
            Task { expression, notation, contracted: Some(contracted), progress: None },
        )?);
        memory::require((bytes + result.1) as f64, || "the results of some expressions".into())?;
        if let Some(fingerprint) = fingerprint {
            let (known, kept) = &mut *lock(&self.known);
            *kept += bytes / 4 + result.1;
            if *kept > KEPT {
                (*known, *kept) = Default::default();
            } else {
                known.insert(fingerprint, result.clone());
            }
        }
        Ok(result)
    }

    /// The results of some entries, up to and with the first that fails.
    fn results(
        &self,
        splitter: &Splitter,
        part: &Part,
        entries: &[Entry],
        threads: usize,
    ) -> Result<Vec<Result<Arc<Weighed<T>>>>> {
        let length = entries.len().div_ceil(8 * threads).min(64);
        let mut results = Vec::from_iter(entries.chunks(length).map(|_| Vec::new()));
        let (threads, first_failure) = (threads.min(results.len()), AtomicUsize::new(usize::MAX));
        parallel::for_each(
            threads,
            entries.chunks(length).zip(&mut results),
            || (),
            |(), (entries, results)| {
                let mut worker =
                    lock(&self.idle).pop().unwrap_or_else(|| ((self.new_state)(), Contracted::default()));
                let ((), mut warnings) = with_warnings(|| {
                    for entry in entries.iter().take_while(|entry| entry.number < first_failure.load(Relaxed))
                    {
                        let result = splitter
                            .read(part, entry)
                            .and_then(|read| self.result(&mut worker, read.0, splitter.notation));
                        if result.is_err() {
                            first_failure.fetch_min(entry.number, Relaxed);
                        }
                        results.push(result.map_err(|error| part.placed(entry, error)));
                    }
                });
                lock(&self.warnings).append(&mut warnings);
                lock(&self.idle).push(worker);
                Ok(())
            },
        )?;
        lock(&self.warnings).drain(..).for_each(|warning| warn(warning.0));
        Ok(results.into_iter().flatten().collect())
    }
}

impl Expressions<'_> {
    /// Hands `take` what `work` makes of each expression, in the order of the text. Each thread has a state of its own.
    /// Equal products are worked out once. `progress` is for a text that is one expression.
    pub(super) fn for_each<State: Send, T: Send + Sync, E: From<Error>>(
        self,
        (reading, progress): (&Reading, Option<&dyn Fn(f64)>),
        new_state: impl Fn() -> State + Sync,
        work: impl Fn(&mut State, Task) -> Result<Weighed<T>> + Sync,
        mut take: impl FnMut(&Heading, &T) -> Result<(), E>,
    ) -> Result<(), E> {
        let team = Team {
            new_state,
            work,
            idle: Mutex::default(),
            known: Mutex::default(),
            warnings: Mutex::default(),
        };
        let (mut parts, mut splitter) = (TextParts::new(self.source)?, Splitter::new(reading, self.each));
        let (mut origin, mut done_before, mut threads, mut batch) = ([0; 2], 0.0, None, 1);
        while !parts.is_at_end {
            parts.read(PART.max(parts.text.len()))?;
            let Some(part) = splitter.split(&parts.text, (self.source.name(), origin), parts.is_at_end)?
            else {
                continue;
            };
            let (is_only, done) = (splitter.is_single(parts.is_at_end), parts.done());
            let heading = |at: usize| Heading {
                name: part.entries[at].name.as_deref(),
                number: part.entries[at].number,
                is_only,
                notation: splitter.notation,
                done: done.map(|done| {
                    done_before + (done - done_before) * (at + 1) as f64 / part.entries.len() as f64
                }),
                declared: &splitter.declared,
            };
            if is_only {
                let (expression, notation) = (splitter.read(&part, &part.entries[0])?.0, splitter.notation);
                let task = Task { expression, notation, contracted: None, progress };
                return take(&heading(0), &(team.work)(&mut (team.new_state)(), task)?.0);
            }
            let (threads, mut first) =
                (*threads.insert(threads.map_or_else(parallel::allowed_threads, Ok)?), 0);
            while first < part.entries.len() {
                let (end, mut bytes) = (part.entries.len().min(first + batch.max(threads)), 1);
                for (at, result) in
                    (first..).zip(team.results(&splitter, &part, &part.entries[first..end], threads)?)
                {
                    let result = result?;
                    bytes += result.1;
                    take(&heading(at), &result.0)?;
                }
                (batch, first) =
                    ((4 * batch).min((end - first).saturating_mul(WAITING) / bytes).clamp(1, 1 << 16), end);
            }
            let rest;
            (rest, origin) = part.rest();
            (parts.text, done_before) = (rest.into(), done.unwrap_or(0.0));
        }
        if splitter.count == 0 {
            return Err(Error::Invalid("the text has no expression".into()).into());
        }
        Ok(())
    }
}

impl Reading {
    /// Adds definitions of your own, such as `t(i,j,a)=T(a,i,j)` or `NCol=Nc`. Each stands on a line, or ends in a
    /// semicolon. A definition may use the earlier ones, and the indices that it sums are its own.
    ///
    /// ```
    /// use colorfull::{ColorFactor, FactorRequest, Reading};
    ///
    /// let reading = Reading::default().with_definitions("Tad(a,b,c) = -I*f(a,b,c)")?;
    /// let square = ColorFactor::evaluate("Tad(a,b,c)*Tad(a,c,b)", &FactorRequest { reading, ..FactorRequest::default() })?;
    /// assert_eq!(square.scalar()?.to_string(), "2 TR Nc (Nc^2 - 1)");
    /// # Ok::<(), colorfull::Error>(())
    /// ```
    pub fn with_definitions<'a>(mut self, source: impl Into<Source<'a>>) -> Result<Self> {
        let source = source.into();
        self.define(&source.bytes()?, source.name()).map(|()| self)
    }
}
