//! How the library is called: without the interpreter lock, but with an ear for Ctrl-C.

use std::cell::Cell;

use colorfull::Error;
use pyo3::exceptions::{PyKeyboardInterrupt, PyMemoryError, PyValueError};
use pyo3::prelude::*;

thread_local! {
    /// What a signal handler has raised during the present call.
    static RAISED: Cell<Option<PyErr>> = const { Cell::new(None) };
}

fn has_raised() -> bool {
    let raised = Python::try_attach(|py| py.check_signals().err()).flatten();
    raised.map(|raised| RAISED.set(Some(raised))).is_some()
}

pub fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::TooLarge(_) => PyMemoryError::new_err(message),
        Error::Interrupted => RAISED.take().unwrap_or_else(|| PyKeyboardInterrupt::new_err(message)),
        Error::File { source, .. } => std::io::Error::new(source.kind(), message).into(),
        _ => PyValueError::new_err(message),
    }
}

/// Other Python threads run meanwhile.
pub fn detached<T: Send>(py: Python, work: impl FnOnce() -> colorfull::Result<T> + Send) -> PyResult<T> {
    py.detach(|| colorfull::interruptible(has_raised, work)).map_err(exception)
}
