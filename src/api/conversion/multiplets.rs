//! Conversions into and out of a multiplet basis.

use num_complex::Complex64;

use super::{Conversion, ROUNDING, what};
use crate::api::basis::{Basis, Vectors};
use crate::basis::{MAX_SOLVED, MultipletOrder, Outside};
use crate::error::{Result, refuse};
use crate::evolution::traces_of;
use crate::linear::{Matrix, Span, add_product, length};
use crate::runtime::{interrupt, memory};

/// The most vectors in a whole trace basis whose components are solved for from their states in multiplets.
const MOST_TRACES_SOLVED: usize = 300;
/// The most vectors in a target that is reached by way of the whole trace basis, and the most pairs plus gluons.
const MOST_PROJECTED: [usize; 2] = [6000, 8];

impl Conversion {
    /// A row for each vector of a basis, with its state in multiplets.
    fn states_of(&self, basis: &Basis, order: &MultipletOrder) -> Result<Matrix<Complex64>> {
        let mut states = Matrix::filled(basis.len(), order.len(), Complex64::ZERO)?;
        let mut rows = states.entries_mut().chunks_mut(order.len());
        basis.for_each_state_in(order, &self.parameters, |state| {
            rows.next().into_iter().for_each(|row| row.copy_from_slice(&state));
            Ok(())
        })?;
        Ok(states)
    }

    pub(super) fn in_multiplets(
        &self,
        order: &MultipletOrder,
        v: &[Complex64],
        result: &mut [Complex64],
    ) -> Result<()> {
        let state = match &self.source.0 {
            Vectors::Multiplets(other) => order.recoupled(other, v)?,
            _ if order.list().counts().is_none() => {
                add_product(v, self.states.get_or_try_init(|| self.states_of(&self.source, order))?, result);
                return Ok(());
            }
            _ => order
                .signed(self.with_lines(v, |lines, coefficients| order.state_of(lines, coefficients))?)?,
        };
        result.copy_from_slice(&state);
        Ok(())
    }

    pub(super) fn out_of_multiplets(
        &self,
        order: &MultipletOrder,
        v: &[Complex64],
        results: &mut [Complex64],
    ) -> Result<bool> {
        let [before, after] = self.sizes();
        let is_whole = matches!(&self.target.0, Vectors::Standard(traces) if traces.is_complete());
        if is_whole && after > MOST_TRACES_SOLVED {
            let mut pairs = v.chunks(before).zip(results.chunks_mut(after));
            return pairs
                .try_for_each(|(v, result)| traces_of(order, v).map(|state| result.copy_from_slice(&state)))
                .map(|()| true);
        }
        let has_few_traces =
            order.list().counts().is_some_and(|(pairs, gluons)| pairs + gluons <= MOST_PROJECTED[1]);
        let most = if has_few_traces { MOST_PROJECTED[0] } else { MAX_SOLVED };
        if after > most {
            refuse!(
                TooLarge,
                "the components in {after} vectors would have to be solved for, but the limit for these partons is {most}",
                cure: "take the trace basis to all orders, or keep the states in multiplets"
            );
        } else if after > MAX_SOLVED {
            return self.projected_from_traces(v, results);
        }
        let span = self.span.get_or_try_init(|| Span::new(self.states_of(&self.target, order)?))?;
        for (v, result) in v.chunks(before).zip(results.chunks_mut(after)) {
            interrupt::check()?;
            let rest = span.write_shares(v, result)?;
            if self.refuses(rest, v) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether so long a part of a state may not stay outside the target.
    fn refuses(&self, rest: f64, v: &[Complex64]) -> bool {
        self.request.outside == Outside::Refuse && rest > ROUNDING * length(v.iter().copied())
    }

    /// From multiplets into a large basis, by way of the whole trace basis. The way back shows what is lost.
    fn projected_from_traces(&self, v: &[Complex64], results: &mut [Complex64]) -> Result<bool> {
        let ([before, after], traces) = (self.sizes(), Basis::of(&self.source.list()?, &Default::default())?);
        let between = |source, target| Self::new(source, target, &self.request.values, Outside::Project);
        let mut in_traces =
            memory::filled((v.len() / before).saturating_mul(traces.len()), Complex64::ZERO, what)?;
        between(&self.source, &traces)?.write(v, &mut in_traces)?;
        between(&traces, &self.target)?.without_matrix(&in_traces, results)?;
        let (back, mut kept) = (between(&self.target, &self.source)?, vec![Complex64::ZERO; before]);
        for (v, result) in v.chunks(before).zip(results.chunks(after)) {
            back.write(result, &mut kept)?;
            if self.refuses(length(v.iter().zip(&kept).map(|(given, kept)| given - kept)), v) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
