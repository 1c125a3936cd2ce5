//! Exact orthogonal bases for any Nc.

use super::objects::{Col_amp, Polynomial};
use super::{guard, unsigned};
use crate::api::{Basis, BasisChoice, BasisKind};
use crate::basis::{Channel, PartonList};
use crate::error::Result;
use bridge::Diagram;

#[cxx::bridge(namespace = "cfrs")]
mod bridge {
    /// The lists in a `Channel`.
    struct Diagram {
        partons: Vec<i32>,
        quarks: Vec<i32>,
        antiquarks: Vec<i32>,
    }

    #[namespace = "ColorFull"]
    extern "C++" {
        include!("colorfull/cpp/bridge/objects.h");

        type Col_amp = crate::ffi::objects::Col_amp;
        type Polynomial = crate::ffi::objects::Polynomial;
    }

    extern "Rust" {
        type Basis;
        /// Each channel in `channels` comes after its length.
        fn orthogonal_basis(quarks: i32, gluons: i32, channels: &[i32]) -> Result<Box<Basis>>;
        fn len(self: &Basis) -> usize;
        fn orthogonal_vector(basis: &Basis, index: usize) -> Result<Col_amp>;
        fn orthogonal_channels(basis: &Basis, index: usize) -> Result<Vec<Diagram>>;
        /// The dimension in one channel of a vector, or else its Casimir.
        fn channel_polynomial(
            basis: &Basis,
            index: usize,
            channel: usize,
            is_dimension: bool,
        ) -> Result<Polynomial>;
    }
}

fn orthogonal_basis(quarks: i32, gluons: i32, mut listed: &[i32]) -> Result<Box<Basis>> {
    guard(|| {
        let list = PartonList::standard(
            unsigned(quarks, "the number of quark pairs")?,
            unsigned(gluons, "the number of gluons")?,
        )?;
        let channels = std::iter::from_fn(|| {
            let length = *listed.split_off_first()?;
            listed.split_off(..length as usize).map(Vec::from)
        });
        Basis::of(&list, &BasisChoice { channels: channels.collect(), ..BasisKind::Orthogonal.into() })
            .map(Box::new)
    })
}

fn orthogonal_vector(basis: &Basis, index: usize) -> Result<Col_amp> {
    guard(|| basis.amplitude(index)?.stored())
}

fn orthogonal_channels(basis: &Basis, index: usize) -> Result<Vec<Diagram>> {
    let rows = |rows: &[u32]| rows.iter().map(|&length| length as i32).collect();
    let diagram = |channel: Channel| Diagram {
        quarks: rows(&channel.diagram.quarks),
        antiquarks: rows(&channel.diagram.antiquarks),
        partons: channel.partons,
    };
    guard(|| Ok(basis.channels(index)?.into_iter().map(diagram).collect()))
}

fn channel_polynomial(basis: &Basis, index: usize, channel: usize, is_dimension: bool) -> Result<Polynomial> {
    guard(|| {
        let diagram = &basis.channels(index)?[channel].diagram;
        Ok(if is_dimension { diagram.dimension() } else { diagram.casimir() }?.to_polynomial()?.stored())
    })
}
