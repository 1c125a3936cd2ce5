//! Tables of amplitudes whose headers name the vectors of a basis.

use num_complex::Complex64;

use super::basis::{Basis, Vectors};
use super::request::Entries;
use crate::classic::Structure;
use crate::error::{Result, refuse};
use crate::files::{Amplitudes, Source, name_of};
use crate::linear::Matrix;
use crate::notation::Reading;

impl Basis {
    /// Reads a table with an amplitude in each row, as [`read_amplitudes`](crate::text::read_amplitudes) does. If the
    /// table labels its components with this basis's vectors, in any notation, they may come in any order.
    pub fn read_amplitudes(&self, source: Source) -> Result<Matrix<Complex64>> {
        let table = Amplitudes::read(source, self.len())?;
        let places = self.places_of(&table.labels, source)?;
        let mut amplitudes = table.into_matrix()?;
        if !places.is_sorted() {
            let mut listed = vec![Complex64::ZERO; self.len()];
            for row in amplitudes.entries_mut().chunks_mut(self.len()) {
                listed.copy_from_slice(row);
                listed.iter().zip(&places).for_each(|(&entry, &place)| row[place] = entry);
            }
        }
        Ok(amplitudes)
    }

    /// The place of each label's vector. It is an error unless the labels are the basis in some order.
    fn places_of(&self, labels: &[String], source: Source) -> Result<Vec<usize>> {
        let (mut places, mut is_taken) = (Vec::new(), vec![false; labels.len()]);
        for label in labels {
            crate::runtime::interrupt::check()?;
            let cause = match self.place_of(label)? {
                None => "is not a vector of the basis",
                Some(place) if is_taken[place] => "names a vector for the second time",
                Some(place) => {
                    is_taken[place] = true;
                    places.push(place);
                    continue;
                }
            };
            let cure = "label the components with the basis's vectors, or number them";
            refuse!(Mismatch, "{}: the label \"{label}\" {cause}: {cure}", name_of(source));
        }
        Ok(places)
    }

    /// The vector that a label names, however it is spelled. One trace also names a chain of f's, or a tree-level gluon vector.
    fn place_of(&self, label: &str) -> Result<Option<usize>> {
        let named = match self.0 {
            Vectors::Written(_) => self.index_of(label)?,
            Vectors::Multiplets(_) | Vectors::Orthogonal(_) => return Ok(None),
            _ => {
                let is_plain = |structure: &Structure| {
                    structure.total_factor().is_ok_and(|factor| factor.is_unwritten())
                };
                match label.parse() {
                    Ok(structure) => {
                        is_plain(&structure).then(|| self.index_of_structure(structure).ok()).flatten()
                    }
                    Err(_) => self.index_of(label).ok().flatten(),
                }
            }
        };
        Ok(named.or_else(|| {
            let found = self
                .decompose(label, &Reading::default(), &Entries::Factorised.into())
                .ok()?
                .into_exact()
                .ok()?;
            let [(place, share)] = &found[..] else { return None };
            (share.to_string() == "1").then_some(*place)
        }))
    }
}
