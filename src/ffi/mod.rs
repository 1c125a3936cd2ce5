//! The cxx bridges: conversions, and nothing else.
//!
//! Rust works on C++'s [`objects`] where they lie. Every function that could panic or allocate runs under [`guard`]
//! or [`outcome`].

#![allow(unreachable_pub, reason = "cxx makes the shared types public")]
#![allow(unsafe_code, reason = "cxx expands to unsafe code, and C++'s vectors are pointers")]

mod basis;
mod color;
mod conversion;
mod evolution;
mod matchbox;
mod multiplet;
mod objects;
mod operators;
mod orthogonal;
mod poly;
mod sum;
mod text;
mod vector;

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use crate::error::{Error, Result};

/// Turns a panic into an error: cxx would abort the caller's process.
#[inline]
pub(crate) fn guard<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|panic| Err(error_of(panic)))
        .map_err(Error::without_options)
}

/// The message of a failed call.
struct Failure(String);

/// Null, or a [`Failure`] that C++ now owns. For the smallest calls, since cxx takes as long to pass a `Result` as they run.
type Outcome = *mut Failure;
const SUCCESS: Outcome = std::ptr::null_mut();

/// As [`guard`], for a function that returns an [`Outcome`].
#[inline(always)]
fn outcome(work: impl FnOnce() -> Result<()>) -> Outcome {
    #[cold]
    fn failure(error: Error) -> Outcome {
        Box::into_raw(Box::new(Failure(error.to_string())))
    }
    let work = || work().map_or_else(failure, |()| SUCCESS);
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| failure(error_of(panic)))
}

/// Puts the value of `work` in `result`.
#[inline(always)]
fn answer<T>(result: &mut T, work: impl FnOnce() -> Result<T>) -> Outcome {
    outcome(|| work().map(|value| *result = value))
}

/// For work that can only run out of memory.
#[inline(always)]
fn surely(work: impl FnOnce()) -> Outcome {
    outcome(|| {
        work();
        Ok(())
    })
}

#[cold]
fn error_of(panic: Box<dyn Any + Send>) -> Error {
    let panic = match panic.downcast::<Error>() {
        Ok(error) => return *error,
        Err(panic) => panic,
    };
    let message =
        panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    Error::Invalid(format!("internal error, please report it: {}", message.unwrap_or("panic")))
}

/// Takes an error straight to the [`guard`], from a list that cannot return one.
fn or_leave(outcome: Result<()>) {
    outcome.unwrap_or_else(|error| resume_unwind(Box::new(error)));
}

/// An index or a count from C++.
fn unsigned(value: i32, what: &str) -> Result<usize> {
    usize::try_from(value).map_err(|_| Error::Invalid(format!("{what} cannot be negative, but is {value}")))
}

/// For a C++ enumerator that the bridge does not list.
fn unknown<T>() -> Result<T> {
    Err(Error::Invalid("the C++ and Rust halves of the library do not match".into()))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_panic_becomes_an_error() {
        let outcome = super::guard::<()>(|| panic!("index {} is out of range", 7));
        assert!(outcome.unwrap_err().to_string().ends_with("index 7 is out of range"));
    }
}
