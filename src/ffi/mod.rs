//! The cxx bridges: conversions, and nothing else.
//!
//! Compound values cross as flat slices of words ([`wire`]). Every function runs under [`guard`].

#![allow(unreachable_pub, reason = "cxx makes the shared types public")]
#![allow(unsafe_code, reason = "cxx expands to unsafe code, and C++ lends its rows as pointers")]

mod basis;
mod color;
mod evolution;
mod matchbox;
mod multiplet;
mod poly;
mod sum;
mod text;
mod wire;

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use crate::error::{Error, Result};

/// Turns a panic into an error: cxx would abort the caller's process.
#[inline]
pub(crate) fn guard<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let panic = match panic.downcast::<Error>() {
            Ok(error) => return Err(*error),
            Err(panic) => panic,
        };
        let message =
            panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(Error::Invalid(format!("internal error, please report it: {}", message.unwrap_or("panic"))))
    })
}

/// Takes an error straight to the [`guard`], from conversions that are too hot to return one.
fn or_leave<T>(outcome: Result<T>) -> T {
    outcome.unwrap_or_else(|error| resume_unwind(Box::new(error)))
}

/// Runs `work` under [`guard`], and encodes its result.
#[inline]
fn answer<T: wire::Encode>(work: impl FnOnce() -> Result<T>) -> Result<Vec<i32>> {
    guard(|| work().map(|value| wire::encode(&value)))
}

/// Decodes a value, changes it, and encodes it again.
#[inline]
fn edit<T: wire::Encode + wire::Decode>(
    words: &[i32],
    change: impl FnOnce(&mut T) -> Result<()>,
) -> Result<Vec<i32>> {
    guard(|| {
        let mut value = T::blank();
        value.read(&mut wire::Reader(words));
        change(&mut value)?;
        Ok(wire::encode(&value))
    })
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
