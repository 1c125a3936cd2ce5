//! A standard basis of any kind, for any list of partons.

use super::basis::{Basis, Vectors, unitary};
use super::request::{BasisKind, Values};
use crate::basis::{AdjointOrder, Channel, MultipletOrder, OrthogonalBasis, PartonList, TraceOrder};
use crate::classic::Parton;
use crate::error::{Result, refuse};

/// Which basis is wanted of some partons. The default is the trace basis to all orders.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct BasisChoice {
    /// The kind of basis.
    pub kind: BasisKind,
    /// For the trace basis: keep only the vectors that so many loops need.
    pub loops: Option<usize>,
    /// For multiplets: the order in which the partons are coupled, if it is not 1, 2, 3, …
    pub order: Option<Vec<Parton>>,
    /// For an orthogonal basis: sets of partons that have a definite representation. They may nest, but not overlap. What
    /// they leave open is coupled in a chain.
    pub channels: Vec<Vec<Parton>>,
    /// For multiplets: Nc and TR.
    pub values: Values,
}

impl From<BasisKind> for BasisChoice {
    fn from(kind: BasisKind) -> Self {
        Self { kind, ..Self::default() }
    }
}

impl Basis {
    /// A basis for partons as a generator lists them. Only multiplets can have sextets, decuplets or a baryon number.
    ///
    /// ```
    /// use colorfull::{Basis, BasisKind, PartonList};
    ///
    /// let pentaquark = PartonList::from_codes(&[3, 3, 3, 3, -3])?;
    /// assert_eq!(Basis::of(&pentaquark, &BasisKind::Multiplet.into())?.len(), 3);
    /// # Ok::<(), colorfull::Error>(())
    /// ```
    pub fn of(
        partons: &PartonList,
        BasisChoice { kind, loops, order, channels, values }: &BasisChoice,
    ) -> Result<Self> {
        if order.is_some() && *kind != BasisKind::Multiplet {
            refuse!(Options, "`order` goes with `kind multiplet`");
        } else if !channels.is_empty() && *kind != BasisKind::Orthogonal {
            refuse!(Options, "`channels` goes with `kind orthogonal`");
        }
        let gluons = || match (partons.counts(), loops) {
            (Some((0, gluons)), None | Some(0)) => Ok(gluons),
            _ => refuse!(Options, "`kind {}` has neither quarks nor loops", kind.name()),
        };
        let vectors = match kind {
            BasisKind::Trace => Vectors::Standard(partons.trace_order(loops.unwrap_or(usize::MAX))?),
            BasisKind::TreeGluon => Vectors::Standard(TraceOrder::tree_level_gluon(gluons()?)?),
            BasisKind::Adjoint => Vectors::Adjoint(AdjointOrder::new(gluons()?)?),
            _ if loops.is_some() => {
                refuse!(Options, "`kind {}` holds to all orders, so it has no `loops`", kind.name())
            }
            BasisKind::Multiplet => Vectors::Multiplets(MultipletOrder::of(
                partons,
                order.as_deref(),
                &unitary(values, None)?.to_parameters()?,
            )?),
            BasisKind::Orthogonal => Vectors::Orthogonal(
                OrthogonalBasis::new(partons, &partons.trace_order(usize::MAX)?, channels)?.into(),
            ),
        };
        Ok(Self::listed(vectors, partons))
    }

    /// An exact orthogonal basis for any Nc, with the [channels](BasisChoice::channels) that are given.
    ///
    /// ```
    /// let basis = colorfull::Basis::orthogonal(0, 4, &[vec![1, 2]])?;
    /// let last = &basis.channels(8)?[0].diagram;
    /// assert_eq!((last.to_string(), last.casimir()?.to_string()), ("[2;2]".into(), "4 TR (Nc + 1)".into()));
    /// # Ok::<(), colorfull::Error>(())
    /// ```
    pub fn orthogonal(quarks: usize, gluons: usize, channels: &[Vec<Parton>]) -> Result<Self> {
        let choice = BasisChoice { channels: channels.to_vec(), ..BasisKind::Orthogonal.into() };
        Self::of(&PartonList::standard(quarks, gluons)?, &choice)
    }

    /// Whether it is [orthogonal for any Nc](Self::orthogonal), and so has channels.
    pub fn has_channels(&self) -> bool {
        matches!(self.0, Vectors::Orthogonal(_))
    }

    /// The representation in each channel, for one vector of an [orthogonal](Self::orthogonal) basis.
    pub fn channels(&self, index: usize) -> Result<Vec<Channel>> {
        let Vectors::Orthogonal(basis) = &self.0 else {
            refuse!(Invalid, "only an orthogonal basis that is made from its partons has channels")
        };
        self.check_index(index).map(|()| basis.channels(index))
    }

    /// Its partons as a list. A number that a written basis leaves out is a colourless parton.
    pub fn list(&self) -> Result<PartonList> {
        PartonList::of_partons(&self.partons()?)
    }
}
