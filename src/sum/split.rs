//! Amplitudes as programs with vector instructions hold them.

use crate::error::{Result, refuse};
use crate::runtime::simd::Real;

/// `f64` or `f32`. It cannot be implemented elsewhere.
pub trait Precision: Real {}
impl Precision for f64 {}
impl Precision for f32 {}

/// The amplitudes of many events, with real and imaginary parts in separate arrays and the events innermost.
///
/// Component i of helicity h and event e stands at `(h * size + i) * stride + e`, in a basis of `size` vectors.
///
/// ```
/// use colorfull::{Basis, ColorSum, Values, SplitAmplitudes};
///
/// let sum = ColorSum::new(&Basis::trace(1, 0, None)?, &Values::default())?;
/// // Three events, and two helicities with their weights.
/// let (re, im) = ([1.0_f32, 2.0, 0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0, 0.0, 2.0]);
/// let mut squares = [0.0; 3];
/// sum.split_squares(&SplitAmplitudes::new(&re, &im, 3).with_helicities(&[1.0, 0.5]), &mut squares)?;
/// assert_eq!(squares, [4.5, 12.0, 9.0]);
/// # Ok::<(), colorfull::Error>(())
/// ```
#[derive(Debug, Clone, Copy)]
pub struct SplitAmplitudes<'a, T> {
    pub(super) planes: [&'a [T]; 2],
    pub(super) events: usize,
    pub(super) stride: usize,
    pub(super) weights: Option<&'a [T]>,
}

impl<'a, T: Precision> SplitAmplitudes<'a, T> {
    /// Takes the real and the imaginary parts for one helicity, with a stride of `events`.
    pub fn new(re: &'a [T], im: &'a [T], events: usize) -> Self {
        Self { planes: [re, im], events, stride: events, weights: None }
    }

    /// For arrays that have room for `stride` events, of which only the first are used.
    pub fn with_stride(self, stride: usize) -> Self {
        Self { stride, ..self }
    }

    /// Gives the amplitudes one helicity for each weight. The results are the weighted sums over the helicities.
    pub fn with_helicities(self, weights: &'a [T]) -> Self {
        Self { weights: Some(weights), ..self }
    }

    /// The last row may end with its events, so that a range of events can be cut from longer arrays.
    pub(super) fn check(&self, size: usize) -> Result<()> {
        let Self { planes: [re, im], events, stride, weights } = *self;
        if stride < events {
            refuse!(Mismatch, "the stride is {stride}, but there are {events} events");
        }
        let helicities = weights.map_or(1, <[T]>::len);
        let whole = (helicities as u128 * size as u128).saturating_mul(stride as u128);
        let least = if events == 0 { 0 } else { whole.saturating_sub((stride - events) as u128) };
        if let Some(plane) = [re, im].iter().find(|plane| !(least..=whole).contains(&(plane.len() as u128))) {
            let needed =
                format!("{helicities} helicities of {size} vectors with a stride of {stride} need {whole}");
            refuse!(Mismatch, "an array has {} numbers, but {needed}", plane.len());
        }
        Ok(())
    }
}
