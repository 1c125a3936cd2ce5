//! Tables of amplitudes whose headers name the vectors of a basis.

use num_complex::Complex64;
use rustc_hash::FxHashMap;

use super::{AnyBasis, Entries};
use crate::algebra::tensor::Expression;
use crate::classic::color::{QuarkLine, Structure};
use crate::error::{Result, refuse};
use crate::files::{Amplitudes, Source, name_of};
use crate::linear::Matrix;
use crate::notation::Reading;

fn without_blanks(text: &str) -> String {
    text.split_whitespace().collect()
}

impl AnyBasis {
    /// Reads a table with an amplitude in each row, as [`read_amplitudes`](crate::text::read_amplitudes) does. If the
    /// table labels its components with this basis's vectors, in any notation, they may come in any order.
    pub fn read_amplitudes(&self, source: Source) -> Result<Matrix<Complex64>> {
        let table = Amplitudes::read(source, self.size())?;
        let places = self.places_of(&table.labels, source)?;
        let mut amplitudes = table.into_matrix()?;
        if !places.is_sorted() {
            let mut listed = vec![Complex64::ZERO; self.size()];
            for row in amplitudes.entries_mut().chunks_mut(self.size()) {
                listed.copy_from_slice(row);
                listed.iter().zip(&places).for_each(|(&entry, &place)| row[place] = entry);
            }
        }
        Ok(amplitudes)
    }

    /// The place of each label's vector. It is an error unless the labels are the basis in some order.
    fn places_of(&self, labels: &[String], source: Source) -> Result<Vec<usize>> {
        let mut spelled = FxHashMap::default();
        for index in 0..if self.multiplet_order().is_some() { 0 } else { labels.len() } {
            crate::runtime::interrupt::check()?;
            let name = match self {
                Self::Standard(order) => order.vector(index)?.to_string(),
                Self::Adjoint(order) => {
                    Structure::from(QuarkLine::closed(order.ordering(index)?)).to_string()
                }
                _ => self.typed_text(index)?,
            };
            spelled.extend([name, self.vector_text(index)?].map(|text| (without_blanks(&text), index)));
        }
        let (mut places, mut is_taken) = (Vec::new(), vec![false; labels.len()]);
        for label in labels {
            crate::runtime::interrupt::check()?;
            let cause = match spelled.get(&without_blanks(label)).copied().or_else(|| self.place_of(label)) {
                None => "is not a vector of the basis",
                Some(place) if is_taken[place] => "names a vector for the second time",
                Some(place) => {
                    is_taken[place] = true;
                    places.push(place);
                    continue;
                }
            };
            refuse!(
                Mismatch,
                "{}: the label \"{label}\" {cause}: label the components with the basis's vectors, or number them",
                name_of(source)
            );
        }
        Ok(places)
    }

    /// The vector that an expression is, however it is spelled.
    fn place_of(&self, text: &str) -> Option<usize> {
        let expression = Expression::from_text_with(text, &Reading::default().with_partons()).ok()?;
        let found = self.components(&expression, Entries::ExactPolynomials, &Default::default()).ok()?;
        let [(place, share)] = &found.shares[..] else { return None };
        (share.to_string() == "1" && found.warnings.is_empty()).then_some(*place)
    }
}
