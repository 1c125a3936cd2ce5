//! `evolve` in the trace basis, where combinations of zero norm can outgrow the state.
//!
//! They are harmless until the square is a small difference of their large terms. Then the state is evolved in
//! multiplets, which have no such combinations, and comes back as the shortest list of components that stands for it.

use num_complex::Complex64;

use super::exponential::{exponential, largest_part};
use super::sector::{Process, Setting, checked_order};
use super::space::{Couplings, Space};
use super::zeros;
use crate::basis::{MultipletOrder, NumericRows};
use crate::error::{Error, Result, refuse};
use crate::linear::Matrix;
use crate::runtime::memory;
use crate::sum::method::Method;

/// By this factor the terms of a square may exceed it before multiplets are used, and before it lacks six digits.
const HARMLESS: f64 = 1e7;
const SIX_DIGITS: f64 = 1e9;
/// A state that was nearly as bad from the start is the caller's own choice.
const GROWTH: f64 = 100.0;
/// Where the search for the components ends, next to the scalar products that they must give.
const RESIDUAL: f64 = 1e-13;
const MOST_ITERATIONS: usize = 5000;

pub(super) fn evolve_in_traces(space: &Space, v: &[Complex64], c: Couplings) -> Result<Vec<Complex64>> {
    let (process, evolved) = (space.process(), exponential(&*space.dipoles(c)?, v));
    let nc = process.setting.parameters.nc();
    let cancellation = match &evolved {
        _ if nc.abs() >= process.items() as f64 => return evolved,
        Ok(state) => cancellation(process, state)?,
        Err(Error::Overflow(_) | Error::TooLarge(_)) => f64::INFINITY,
        Err(_) => return evolved,
    };
    if cancellation < HARMLESS || cancellation <= GROWTH * self::cancellation(process, v)? {
        return evolved;
    }
    if let Some(space @ Space { multiplets: Some(multiplets), .. }) = &space.in_multiplets()? {
        drop(evolved);
        let state = exponential(&*space.dipoles(c)?, &multiplets.state_of(&process.order, v)?)?;
        return components(process, multiplets, state);
    }
    if evolved.is_ok() && cancellation > SIX_DIGITS {
        refuse!(
            Invalid,
            "combinations of nearly zero norm have outgrown the state, so its square would be lost to rounding at \
             Nc = {nc}: evolve it in a multiplet basis, at an integer Nc"
        );
    }
    evolved
}

fn dot(a: &[Complex64], b: &[Complex64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a.re * b.re + a.im * b.im).sum()
}

/// The square that a state would have in an orthogonal basis, over its true one.
fn cancellation(process: &Process, v: &[Complex64]) -> Result<f64> {
    let largest = largest_part(v);
    if largest == 0.0 {
        return Ok(0.0);
    }
    let scaled =
        memory::collected(v.iter().map(|entry| entry / largest), || format!("a state in {}", process.order))?;
    Ok((typical_square(process) * dot(&scaled, &scaled)
        / process.lattice()?.square(process.call(), &scaled)?)
    .abs())
}

/// Roughly the square of one vector.
fn typical_square(process: &Process) -> f64 {
    let parameters = &process.setting.parameters;
    parameters.nc().abs().max(1.0).powi(process.items() as i32)
        * parameters.tr().powi(process.order.gluons() as i32)
}

/// What shows the cancellation in the squares of small states.
pub(super) struct Cancellation {
    /// The scalar products of the vectors.
    pub(super) products: Matrix<f64>,
    typical: f64,
}

impl Cancellation {
    /// `None` if no combination has a norm near zero.
    pub(super) fn of(space: &Space) -> Result<Option<Self>> {
        if space.multiplets.is_some()
            || space.setting().parameters.nc().abs() >= space.process().items() as f64
        {
            return Ok(None);
        }
        let (process, size) = (space.process(), space.size());
        let mut products = Matrix::filled(size, size, 0.0)?;
        NumericRows::from_order(&process.order, 0..size, &process.setting.parameters)?
            .fill(products.entries_mut())?;
        Ok(Some(Self { products, typical: typical_square(process).abs() }))
    }

    /// For a state whose components have this sum of squares.
    #[inline(always)]
    pub(super) fn spoils(&self, length: f64, square: f64) -> bool {
        self.typical * length > HARMLESS * square.abs()
    }
}

/// The shortest list of components in the whole trace basis that stands for a user's state in multiplets.
pub(crate) fn traces_of(multiplets: &MultipletOrder, v: &[Complex64]) -> Result<Vec<Complex64>> {
    let order = multiplets.trace()?;
    let process =
        Process::new(checked_order(order.quarks(), order.gluons())?, Setting::new(multiplets.parameters())?)?;
    components(&process, multiplets, multiplets.unsigned(v)?.into_owned())
}

/// Solves C x = ⟨trace|state⟩ by conjugate gradients, which never leave the range of C.
fn components(
    process: &Process,
    multiplets: &MultipletOrder,
    mut state: Vec<Complex64>,
) -> Result<Vec<Complex64>> {
    let (largest, size) = (largest_part(&state), process.order.len());
    let (mut x, mut direction, mut image) = (zeros(size)?, zeros(size)?, zeros(size)?);
    if largest == 0.0 {
        return Ok(x);
    }
    state.iter_mut().for_each(|entry| *entry /= largest);
    let mut residual = multiplets.overlaps(&mut multiplets.expander()?, state)?;
    let (first, mut kept) = (dot(&residual, &residual), 0.0);
    let mut square = first;
    for _ in 0..MOST_ITERATIONS {
        direction
            .iter_mut()
            .zip(&residual)
            .for_each(|(direction, residual)| *direction = *direction * kept + residual);
        process.lattice()?.apply(process.call(), &direction, &mut image)?;
        let step = square / dot(&direction, &image);
        x.iter_mut().zip(&direction).for_each(|(x, direction)| *x += direction * step);
        residual.iter_mut().zip(&image).for_each(|(residual, image)| *residual -= image * step);
        let next = dot(&residual, &residual);
        if next <= RESIDUAL * RESIDUAL * first {
            x.iter_mut().for_each(|x| *x *= largest);
            return Ok(x);
        }
        (kept, square) = (next / square, next);
    }
    refuse!(
        Invalid,
        "the state cannot be written in the trace basis to six digits: keep it in a multiplet basis"
    );
}
