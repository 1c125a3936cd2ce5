//! Numbers and polynomials as other programs read them.

use std::io;

use colorfull::{Complex64, Exact, Notation};

use crate::arguments::Format;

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
        Format::Csv | Format::Npy => format!("{re}{}{im}j", if im.starts_with('-') { "" } else { "+" }),
    }
}

/// A string for JSON, which Mathematica reads too.
pub fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// A formula as one entry of a matrix.
pub fn cell(formula: String, format: Format) -> String {
    if format == Format::Json { quoted(&formula) } else { formula }
}

/// One line of a CSV file.
pub fn csv_record(cells: impl IntoIterator<Item = impl AsRef<[u8]>>) -> io::Result<Vec<u8>> {
    let mut writer = csv::WriterBuilder::new().buffer_capacity(256).from_writer(Vec::new());
    writer.write_record(cells)?;
    writer.into_inner().map_err(|error| error.into_error())
}

pub fn exact(polynomial: &Exact, notation: Notation, format: Format) -> colorfull::Result<String> {
    if format == Format::Mathematica {
        notation.spell_for_mathematica(polynomial)
    } else {
        notation.spell(polynomial)
    }
}
