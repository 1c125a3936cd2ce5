//! Tables of amplitudes whose headers name the vectors of a basis.

use std::path::Path;

use num_complex::Complex64;
use rustc_hash::FxHashMap;

use super::basis::Vectors;
use super::{Basis, Entries};
use crate::classic::color::{QuarkLine, Structure};
use crate::error::{Result, Warning};
use crate::files::{Amplitudes, read_bytes};
use crate::linear::Matrix;
use crate::notation::Reading;

fn without_blanks(text: &str) -> String {
    text.split_whitespace().collect()
}

impl Basis {
    /// As [`read_amplitudes`](crate::notation::read_amplitudes), with the warnings. If the table names its components by
    /// this basis's vectors, in any notation, they may come in any order.
    pub fn read_amplitudes(&self, path: impl AsRef<Path>) -> Result<(Matrix<Complex64>, Vec<Warning>)> {
        let path = path.as_ref();
        let mut table = Amplitudes::read(&read_bytes(path)?, path, self.len())?;
        let (labels, mut warnings) = (std::mem::take(&mut table.labels), std::mem::take(&mut table.warnings));
        let mut amplitudes = table.into_matrix()?;
        match self.places_of(&labels)? {
            Ok(places) if places.is_sorted() => {}
            Ok(places) => {
                let mut listed = vec![Complex64::ZERO; self.len()];
                for row in amplitudes.entries_mut().chunks_mut(self.len()) {
                    listed.copy_from_slice(row);
                    listed.iter().zip(&places).for_each(|(&entry, &place)| row[place] = entry);
                }
            }
            Err(cause) => warnings.push(format!(
                "{cause}, so the components are taken in the order in which they stand: label them with the basis's \
                 vectors, or number them"
            )),
        }
        let named = warnings.into_iter().map(|warning| Warning(format!("{}: {warning}", path.display())));
        Ok((amplitudes, named.collect()))
    }

    /// The place of each label's vector, or why they are not the basis in some order.
    fn places_of(&self, labels: &[String]) -> Result<Result<Vec<usize>, String>> {
        let mut spelled = FxHashMap::default();
        for index in 0..if self.coupling_order().is_some() { 0 } else { labels.len() } {
            crate::runtime::interrupt::check()?;
            let name = match &self.0 {
                Vectors::Standard(order) => order.vector(index)?.to_string(),
                Vectors::Adjoint(order) => {
                    Structure::from(QuarkLine::closed(order.ordering(index)?)).to_string()
                }
                _ => self.vector(index)?,
            };
            spelled.extend(
                [name, self.vector_in(index, crate::Notation::ColorFull)?]
                    .map(|text| (without_blanks(&text), index)),
            );
        }
        let (mut places, mut is_taken) = (Vec::new(), vec![false; labels.len()]);
        for label in labels {
            crate::runtime::interrupt::check()?;
            let Some(place) = spelled.get(&without_blanks(label)).copied().or_else(|| self.place_of(label))
            else {
                return Ok(Err(format!("the label {label} is not a vector of the basis")));
            };
            if std::mem::replace(&mut is_taken[place], true) {
                return Ok(Err(format!("the label {label} names a vector for the second time")));
            }
            places.push(place);
        }
        Ok(Ok(places))
    }

    /// The vector that an expression is, however it is spelled.
    fn place_of(&self, text: &str) -> Option<usize> {
        let found =
            self.decompose(text, &Reading::default(), &Entries::Factorised.into()).ok()?.into_exact().ok()?;
        let [(place, share)] = &found[..] else { return None };
        (share.to_string() == "1").then_some(*place)
    }
}
