//! States from one standard basis into another.

use bytemuck::cast_slice_mut;

use super::basis::complex;
use super::poly::Numbers;
use super::{guard, unsigned};
use crate::api::{Basis, BasisChoice, BasisKind, Conversion, Values};
use crate::basis::{Outside, PartonList};
use crate::error::Result;

#[cxx::bridge(namespace = "cfrs")]
mod bridge {
    extern "C++" {
        include!("colorfull/src/ffi/basis.rs.h");

        type Numbers = crate::ffi::poly::Numbers;
    }

    extern "Rust" {
        type Conversion;
        fn conversion_for(
            codes: &[i32],
            from: &[u8],
            to: &[u8],
            loops: i32,
            numbers: &Numbers,
        ) -> Result<Box<Conversion>>;
        fn conversion_size(conversion: &Conversion, of_target: bool) -> usize;
        /// States hold real and imaginary parts in turn.
        fn conversion_write(conversion: &Conversion, v: &[f64], results: &mut [f64]) -> Result<()>;
    }
}

fn conversion_for(
    codes: &[i32],
    from: &[u8],
    to: &[u8],
    loops: i32,
    numbers: &Numbers,
) -> Result<Box<Conversion>> {
    guard(|| {
        let (list, values) = (PartonList::from_codes(codes)?, Values::of_doubles(&numbers.parameters())?);
        let basis = |name: &[u8]| {
            let kind = String::from_utf8_lossy(name).parse()?;
            let loops =
                (kind == BasisKind::Trace).then(|| unsigned(loops, "the number of loops")).transpose()?;
            Basis::of(&list, &BasisChoice { kind, loops, values: values.clone(), ..BasisChoice::default() })
        };
        Conversion::new(&basis(from)?, &basis(to)?, &values, Outside::Refuse)?.prepared().map(Box::new)
    })
}

fn conversion_size(conversion: &Conversion, of_target: bool) -> usize {
    conversion.sizes()[usize::from(of_target)]
}

fn conversion_write(conversion: &Conversion, v: &[f64], results: &mut [f64]) -> Result<()> {
    guard(|| conversion.write(complex(v), cast_slice_mut(results)))
}
