//! The forms that the exact entries of a matrix are given in.

use std::ops::Range;
use std::rc::Rc;

use colorfull::{Error, Exact, ExactParameters, ExactRows, Notation, Result};

use crate::arguments::{Format, MatrixOptions};
use crate::output::TableWriter;
use crate::{Outcome, notation};

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Numbers,
    Fractions,
    /// ColorFull's, such as `1*-1 TR^(2)`.
    Polynomials,
    Factorised,
}

impl Form {
    pub fn of(options: &MatrixOptions) -> Self {
        match (options.symbolic, options.exact, options.factorised) {
            (true, true, _) | (_, _, true) => Self::Factorised,
            (true, ..) => Self::Polynomials,
            (_, true, _) => Self::Fractions,
            _ => Self::Numbers,
        }
    }

    pub fn option(self) -> Option<&'static str> {
        match self {
            Self::Numbers => None,
            Self::Fractions => Some("--exact"),
            Self::Polynomials => Some("--symbolic"),
            Self::Factorised => Some("--factorised"),
        }
    }
}

pub fn number(entry: &Exact, group: &ExactParameters) -> Result<f64> {
    let number = entry.value(group)?.to_number()?;
    if number.im != 0.0 {
        return Err(Error::Invalid(format!(
            "{entry} has the value {number}, where a real number is needed: try --exact"
        )));
    }
    Ok(number.re)
}

fn fraction(entry: &Exact, group: &ExactParameters) -> Result<Exact> {
    let value = entry.value(group)?;
    if value.to_fraction().is_none() {
        let cause = format!(
            "an entry is {value}, which is no exact fraction: it has a square root or a decimal of over twelve digits"
        );
        return Err(Error::Invalid(cause));
    }
    Ok(value)
}

/// Writes some rows in any form but numbers.
pub fn write(
    rows: &ExactRows,
    block: Range<usize>,
    form: Form,
    group: &ExactParameters,
    writer: &mut TableWriter,
) -> Outcome {
    if form == Form::Polynomials {
        return rows
            .map_rows(block, Exact::to_polynomial)?
            .rows()
            .try_for_each(|row| writer.polynomials(row));
    }
    let format = writer.format();
    let notation = if format == Format::Colorfull { Notation::ColorFull } else { Notation::Ufo };
    let text = |entry: &Exact| {
        let entry = if form == Form::Fractions { &fraction(entry, group)? } else { entry };
        notation::exact(entry, notation, format).map(Rc::<str>::from)
    };
    rows.map_rows(block, text)?.rows().try_for_each(|row| writer.texts(row))
}
