//! How the library is called: without the interpreter lock, but with an ear for Ctrl-C.

use std::cell::Cell;

use colorfull::{Choice, Error};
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

/// An option as a keyword argument.
fn spelled(Choice { name, value }: Choice) -> String {
    match value {
        Some(number) if number.parse::<f64>().is_ok() => format!("{name}={number}"),
        Some(text) => format!("{name}={text:?}"),
        None => format!("{name}="),
    }
}

pub fn exception(error: Error) -> PyErr {
    let message = error.spelled(&spelled);
    match error {
        Error::TooLarge(_) => PyMemoryError::new_err(message),
        Error::Curable { cause, .. } if matches!(*cause, Error::TooLarge(_)) => {
            PyMemoryError::new_err(message)
        }
        Error::Interrupted => RAISED.take().unwrap_or_else(|| PyKeyboardInterrupt::new_err(message)),
        Error::File { source, .. } => std::io::Error::new(source.kind(), message).into(),
        _ => PyValueError::new_err(message),
    }
}

/// Other Python threads run meanwhile. The library's warnings become Python's.
pub fn detached<T: Send>(py: Python, work: impl FnOnce() -> colorfull::Result<T> + Send) -> PyResult<T> {
    let (outcome, warnings) =
        py.detach(|| colorfull::with_warnings(|| colorfull::interruptible(has_raised, work)));
    let result = outcome.map_err(exception)?;
    for warning in warnings {
        py.import("colorfullrs._warnings")?.call_method1("warn", (warning.spelled(&spelled),))?;
    }
    Ok(result)
}
