//! Numbers and polynomials as other programs read them.

use colorfull::{Complex64, Error, Notation, Speller};

use crate::arguments::Format;
use crate::{Outcome, usage};

/// The shortest text that reads back to the number. Mathematica has its own sign for an exponent.
pub fn real(number: f64, format: Format) -> String {
    let text = format!("{:?}", number + 0.0);
    if format == Format::Mathematica { text.replace('e', "*^") } else { text }
}

/// A complex number as one entry of a list. In CSV it is as NumPy writes it.
pub fn complex(number: Complex64, format: Format) -> String {
    let [re, im] = [number.re, number.im].map(|part| real(part, format));
    match format {
        Format::Json => format!("[{re},{im}]"),
        Format::Mathematica => format!("Complex[{re},{im}]"),
        Format::Colorfull => format!("({re},{im})"),
        _ => format!("{re}{}{im}j", if im.starts_with('-') { "" } else { "+" }),
    }
}

/// A string for JSON, which Mathematica reads too.
pub fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// A formula as one entry of a matrix.
pub fn cell(formula: String, format: Format) -> String {
    match format {
        Format::Json => quoted(&formula),
        Format::Csv => csv_cell(formula),
        _ => formula,
    }
}

pub fn csv_cell(text: String) -> String {
    if !text.contains([',', '"', '\n', '\r']) {
        return text;
    }
    let mut writer = csv::WriterBuilder::new().buffer_capacity(256).from_writer(Vec::new());
    writer.write_record([text]).expect("memory can be written to");
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).trim_end().into()
}

/// What stands round a list.
pub fn brackets(format: Format) -> [&'static str; 2] {
    match format {
        Format::Json => ["[", "]"],
        Format::Mathematica | Format::Colorfull => ["{", "}"],
        _ => ["", ""],
    }
}

/// For the entries of a matrix, and for components.
pub fn speller(format: Format) -> Speller {
    match format {
        Format::Colorfull => Speller::new(Notation::ColorFull),
        Format::Form => Speller::new(Notation::Form),
        Format::Mathematica => Speller::for_mathematica(Notation::Ufo),
        _ => Speller::new(Notation::Ufo),
    }
}

pub fn refuse_decimals<T>() -> Outcome<T> {
    usage("FORM has no decimals, so these numbers need another format")
}

pub fn require_finite(numbers: &[f64]) -> colorfull::Result<&[f64]> {
    if !numbers.iter().all(|number| number.is_finite()) {
        return Err(Error::Overflow("a result is beyond the range of a double".into()));
    }
    Ok(numbers)
}
