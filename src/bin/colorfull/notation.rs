//! Numbers and polynomials as other programs read them.

use colorfull::{Exact, Notation};

use crate::arguments::Format;

/// The shortest text that reads back to the number. Mathematica has its own sign for an exponent.
pub fn real(number: f64, format: Format) -> String {
    let text = format!("{:?}", number + 0.0);
    if format == Format::Mathematica { text.replace('e', "*^") } else { text }
}

/// A string as the format has it.
pub fn quoted(text: &str, format: Format) -> String {
    let escaped = if format == Format::Csv {
        text.replace('"', "\"\"")
    } else {
        text.replace('\\', "\\\\").replace('"', "\\\"")
    };
    format!("\"{escaped}\"")
}

pub fn exact(polynomial: &Exact, notation: Notation, format: Format) -> colorfull::Result<String> {
    if format == Format::Mathematica {
        notation.spell_for_mathematica(polynomial)
    } else {
        notation.spell(polynomial)
    }
}
