//! The options of a request, and their checks.

use std::ops::Range;
use std::str::FromStr;

use crate::algebra::{Exact, ExactParameters, GaugeGroup, Truncation};
use crate::basis::{Outside, Rule};
use crate::classic::{LargeNc, Parameters};
use crate::error::{Error, Result, refuse};

/// The numbers that stand for Nc and TR. The default is QCD, or what a multiplet basis was made for.
///
/// ```
/// use colorfull::{Exact, Values};
///
/// let cf: Exact = "TR*(Nc^2 - 1)/Nc".parse()?;
/// assert_eq!(Values::default().of(&cf)?.to_string(), "4/3");
/// assert_eq!(Values::with_nc(5).of(&cf)?.to_string(), "12/5");
/// # Ok::<(), colorfull::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Values {
    /// The number of colours, if it is not 3. It need not be an integer.
    pub nc: Option<Exact>,
    /// The normalisation in tr(T^a T^b) = TR δ^ab, if it is not 1/2.
    pub tr: Option<Exact>,
    /// The gauge group, if it is not SU(Nc). Only colour factors have values in other groups.
    pub group: Option<GaugeGroup>,
}

impl Values {
    /// SU(`nc`), with the default TR.
    pub fn with_nc(nc: i64) -> Self {
        Self { nc: Some(nc.into()), ..Self::default() }
    }

    pub(crate) fn of_doubles(parameters: &Parameters) -> Result<Self> {
        let exact = ExactParameters::of_doubles(parameters)?;
        Ok(Self { nc: Some(exact.nc()), tr: Some(exact.tr()), group: None })
    }

    /// The value of a coefficient, in which only the user's own symbols are left. Nc is left too in a group such as SO(N).
    pub fn of(&self, coefficient: &Exact) -> Result<Exact> {
        let parameters = self.parameters(coefficient.fixed_tr().as_ref())?;
        match self.group_or(coefficient.has_invariants().then_some(GaugeGroup::ANY))? {
            None => coefficient.value(&parameters),
            Some(GaugeGroup::ANY) => Err(without_group()),
            Some(group) => group.value(coefficient, &parameters.tr()),
        }
    }

    /// `tr` is the value that TR has unless one is given here.
    pub(super) fn parameters(&self, tr: Option<&Exact>) -> Result<ExactParameters> {
        let (qcd, tr) = (ExactParameters::default(), self.tr.as_ref().or(tr));
        let nc = self.nc.clone().or_else(|| Some(i64::from(self.group?.nc()?).into()));
        if nc.is_none() && tr.is_none() {
            return Ok(qcd);
        }
        ExactParameters::new(&nc.unwrap_or_else(|| qcd.nc()), tr.unwrap_or(&qcd.tr()))
    }

    /// The group, with Nc for its N if that is given.
    pub(super) fn group_or(&self, default: Option<GaugeGroup>) -> Result<Option<GaugeGroup>> {
        self.group
            .or(default)
            .map(|group| self.nc.as_ref().map_or(Ok(group), |nc| group.with_nc(nc)))
            .transpose()
    }
}

pub(super) fn without_group() -> Error {
    let cure = "give one, such as `group G2` or `nc 3`";
    Error::Invalid("an answer in Casimirs has a value only in a group".into()).with_cure(cure)
}

/// The standard bases, by the names that the command and Python give them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum BasisKind {
    /// [`Basis::trace`](crate::Basis::trace).
    #[default]
    Trace,
    /// [`Basis::tree_gluon`](crate::Basis::tree_gluon).
    TreeGluon,
    /// [`Basis::adjoint`](crate::Basis::adjoint).
    Adjoint,
    /// [`Basis::multiplet`](crate::Basis::multiplet). For [`Basis::read`](crate::Basis::read), it says that the vectors are orthogonal.
    Multiplet,
    /// [`Basis::orthogonal`](crate::Basis::orthogonal).
    Orthogonal,
}

impl BasisKind {
    const ALL: [Self; 5] = [Self::Trace, Self::TreeGluon, Self::Adjoint, Self::Multiplet, Self::Orthogonal];

    pub(super) fn name(self) -> &'static str {
        ["trace", "tree-gluon", "adjoint", "multiplet", "orthogonal"][self as usize]
    }
}

impl FromStr for BasisKind {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let Some(kind) = Self::ALL.into_iter().find(|kind| kind.name() == name) else {
            refuse!(
                Invalid,
                "there is no kind of basis \"{name:.40}\": there are trace, tree-gluon, adjoint, multiplet and orthogonal"
            )
        };
        Ok(kind)
    }
}

/// What the entries of a matrix, or the components of a tensor, are wanted as.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Entries {
    /// Doubles, which may be complex.
    #[default]
    Numbers,
    /// Exact values. One that is no fraction, such as a square root, is an error.
    Fractions,
    /// Exact functions of Nc and TR.
    Factorised,
    /// Polynomials as ColorFull has them, multiplied out and with CF. Where those cannot hold the result, it is
    /// [`Self::Factorised`].
    Polynomials,
}

/// The options for a matrix or for components. The default gives doubles for QCD, to all orders.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Request {
    /// Nc and TR.
    pub values: Values,
    /// The kind of the entries.
    pub entries: Entries,
    /// What is kept at large Nc, if not all.
    pub truncation: Option<Truncation>,
    /// What becomes of the part of a tensor, or of a gluon exchange, that lies outside the basis.
    pub outside: Outside,
    /// The rows of a matrix, if not all. They may reach beyond the last one.
    pub rows: Option<Range<usize>>,
    /// Whether the rows will be read one by one. Otherwise a matrix that cannot be held is refused before any work is done.
    pub is_streamed: bool,
}

impl From<Entries> for Request {
    fn from(entries: Entries) -> Self {
        Self { entries, ..Self::default() }
    }
}

impl From<Values> for Request {
    fn from(values: Values) -> Self {
        Self { values, ..Self::default() }
    }
}

impl Request {
    pub(super) fn is_symbolic(&self) -> bool {
        matches!(self.entries, Entries::Factorised | Entries::Polynomials)
    }

    /// Whether it needs the exact coefficients of a basis, since ColorFull's doubles and polynomials cannot give it.
    pub fn is_exact(&self) -> bool {
        matches!(self.entries, Entries::Fractions | Entries::Factorised)
            || matches!(self.truncation, Some(Truncation::Orders(_)))
    }

    /// Whether Nc's value can be put in from the start.
    pub(super) fn is_numeric(&self) -> bool {
        self.entries == Entries::Numbers && self.truncation.is_none()
    }

    pub(super) fn keeps_cf(&self) -> bool {
        self.truncation == Some(Truncation::Leading(LargeNc::FullCf))
    }

    pub(super) fn rule<'a>(&self, parameters: &'a ExactParameters) -> Rule<'a> {
        let is_for_any_nc = self.is_symbolic() || self.truncation.is_some();
        Rule { outside: self.outside, parameters, is_for_any_nc }
    }

    pub(super) fn rows_among(&self, size: usize) -> Result<Range<usize>> {
        let Range { start, end } = self.rows.clone().unwrap_or(0..size);
        if start >= size.min(end) {
            refuse!(Invalid, "the rows start at {start}, but there are {} rows", size.min(end));
        }
        Ok(start..end.min(size))
    }
}
