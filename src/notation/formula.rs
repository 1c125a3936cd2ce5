//! ColorFull's polynomials as other programs read them.

use crate::algebra::{joined, times};
use crate::classic::{Monomial, Polynomial};

impl Polynomial {
    /// Such as `Nc*CF^2 - 2*TR*Nc^(-1)`, which Mathematica, SymPy and ColorFullRs all read.
    pub fn to_formula(&self) -> String {
        joined(self.terms().iter().filter(|term| !term.is_zero()).map(monomial))
    }
}

fn monomial(term: &Monomial) -> String {
    let powers = ["TR", "Nc", "CF"].into_iter().zip(term.powers());
    let symbols = powers.filter(|symbol| symbol.1 != 0).map(|(name, power)| match power {
        1 => name.into(),
        2.. => format!("{name}^{power}"),
        _ => format!("{name}^({power})"),
    });
    let (re, im) = (term.coefficient().re + 0.0, term.coefficient().im);
    let number = if im == 0.0 { re.to_string() } else { format!("({re}{im:+}*I)") };
    times(&number, "*", &Vec::from_iter(symbols).join("*"))
}
