//! Numbers and polynomials as other programs read them.

use colorfull::{Amplitude, Exact, Monomial, Notation, Polynomial, Structure};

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

/// An exact polynomial. Mathematica has its own sign for an exponent.
pub fn exact(polynomial: &Exact, notation: Notation, format: Format) -> colorfull::Result<String> {
    Ok(match (format, notation) {
        (Format::Mathematica, Notation::Form) => exact(polynomial, Notation::Ufo, format)?,
        (Format::Mathematica, _) => notation.spell(polynomial)?.replace('e', "*^"),
        _ => notation.spell(polynomial)?,
    })
}

/// Such as `Nc*CF^2 - 2*TR*Nc^(-1)`, which Mathematica, SymPy and ColorFullRs all read.
pub fn polynomial(polynomial: &Polynomial) -> String {
    sum(polynomial.terms().iter().filter(|term| !term.is_zero()).map(monomial))
}

/// Joins terms by their signs. No terms are 0.
fn sum(terms: impl IntoIterator<Item = String>) -> String {
    let mut text = String::new();
    for term in terms {
        match (text.is_empty(), term.strip_prefix('-')) {
            (true, _) => text = term,
            (false, Some(size)) => text += &format!(" - {size}"),
            (false, None) => text += &format!(" + {term}"),
        }
    }
    if text.is_empty() { "0".into() } else { text }
}

/// `factor` times `rest`, with a factor of 1 left out.
fn times(factor: &str, separator: &str, rest: &str) -> String {
    match factor {
        _ if rest.is_empty() => factor.into(),
        "1" | "-1" => factor.replace('1', rest),
        _ => format!("{factor}{separator}{rest}"),
    }
}

/// A structure's lines, without the factor in front.
fn lines(structure: &Structure) -> String {
    Structure::new(structure.lines().iter().cloned()).to_string()
}

pub fn amplitude(amplitude: &Amplitude) -> String {
    sum(amplitude.terms().iter().map(|term| {
        let factor = polynomial(term.factor());
        times(
            &if term.factor().terms().len() > 1 { format!("({factor})") } else { factor },
            "*",
            &lines(term),
        )
    }))
}

fn monomial(term: &Monomial) -> String {
    let powers = [("TR", term.tr_power), ("Nc", term.nc_power), ("CF", term.cf_power)];
    let symbols = powers.into_iter().filter(|symbol| symbol.1 != 0).map(|(name, power)| match power {
        1 => name.into(),
        2.. => format!("{name}^{power}"),
        _ => format!("{name}^({power})"),
    });
    let symbols = Vec::from_iter(symbols).join("*");
    let (re, im) = (term.coefficient().re + 0.0, term.coefficient().im);
    times(&if im == 0.0 { re.to_string() } else { format!("({re}{im:+}*I)") }, "*", &symbols)
}
