//! Lines, structures and amplitudes.

use std::cmp::Ordering;

use super::wire::{Reader, decode};
use super::{answer, edit, guard, unknown, unsigned};
use crate::classic::{Amplitude, Parton, PartonKind, QuarkLine, Structure};
use crate::error::Result;

#[cxx::bridge(namespace = "cfrs")]
mod bridge {
    enum LineEdit {
        Conjugate,
        NormalOrder,
        Neighbours,
        NextNeighbours,
        NeighboursAt,
        NextNeighboursAt,
    }

    enum StructureEdit {
        Conjugate,
        NormalOrder,
        Simplify,
        GatherFactors,
        RemoveEmptyLines,
        RemoveOneRings,
        NextNeighbours,
        TwoRings,
    }

    enum AmplitudeEdit {
        Conjugate,
        NormalOrder,
        Simplify,
        RemoveOneRings,
        AbsorbScalars,
        CollectTerms,
        GluonsWithinLines,
        OneGluon,
        Contract,
    }

    enum Role {
        Quark,
        Antiquark,
        Gluon,
    }

    extern "Rust" {
        fn edit_line(change: LineEdit, line: &[i32], place: usize) -> Result<Vec<i32>>;
        fn split_line(line: &[i32], first: i32, second: i32) -> Result<Vec<i32>>;
        /// Which of two stands first: 1, 2, or 0 if neither.
        fn first_line(a: &[i32], b: &[i32]) -> Result<i32>;

        fn edit_structures(change: StructureEdit, list: &[i32]) -> Result<Vec<i32>>;
        fn first_structure(a: &[i32], b: &[i32]) -> Result<i32>;
        fn find_parton(structure: &[i32], parton: i32) -> Result<Vec<i32>>;
        fn role_of(structure: &[i32], parton: i32) -> Result<Role>;
        fn follows(structure: &[i32], first: i32, second: i32) -> Result<bool>;
        fn multiply_structures(a: &[i32], b: &[i32]) -> Result<Vec<i32>>;
        fn close_structures(bra: &[i32], ket: &[i32]) -> Result<Vec<i32>>;
        fn renumber(partons: &mut [i32]) -> Result<()>;
        fn rename_structure(structure: &[i32], map: &[i32]) -> Result<Vec<i32>>;
        fn numbering_after_split(structure: &[i32], quark: i32, antiquark: i32) -> Result<Vec<i32>>;

        fn edit_amplitude(change: AmplitudeEdit, amplitude: &[i32]) -> Result<Vec<i32>>;
        fn scale_amplitude(amplitude: &[i32], factor: &[i32]) -> Result<Vec<i32>>;
        fn multiply_amplitudes(a: &[i32], b: &[i32]) -> Result<Vec<i32>>;
        fn close_amplitudes(bra: &[i32], ket: &[i32]) -> Result<Vec<i32>>;
        fn rename_amplitude(amplitude: &[i32], map: &[i32]) -> Result<Vec<i32>>;
        fn emit_gluon(amplitude: &[i32], emitter: i32, gluon: i32) -> Result<Vec<i32>>;
        fn exchange_gluon(amplitude: &[i32], i: i32, j: i32) -> Result<Vec<i32>>;
        fn split_gluon(amplitude: &[i32], gluon: i32, quark: i32, antiquark: i32) -> Result<Vec<i32>>;
        fn scalar_product(bra: &[i32], ket: &[i32]) -> Result<Vec<i32>>;
        fn correlator(amplitude: &[i32], i: i32, j: i32) -> Result<Vec<i32>>;
    }
}

fn edit_line(change: bridge::LineEdit, line: &[i32], place: usize) -> Result<Vec<i32>> {
    use bridge::LineEdit as Edit;
    edit(line, |line: &mut QuarkLine| {
        match change {
            Edit::Conjugate => line.conjugate(),
            Edit::NormalOrder => line.normal_order(),
            Edit::Neighbours => line.contract_neighbours()?,
            Edit::NextNeighbours => line.contract_next_neighbours()?,
            Edit::NeighboursAt => line.contract_neighbours_at(place)?,
            Edit::NextNeighboursAt => line.contract_next_neighbours_at(place)?,
            _ => unknown()?,
        }
        Ok(())
    })
}

fn split_line(line: &[i32], first: i32, second: i32) -> Result<Vec<i32>> {
    answer(|| decode::<QuarkLine>(line).split(unsigned(first, "a place")?, unsigned(second, "a place")?))
}

fn first_of_two(ordering: Ordering) -> i32 {
    match ordering {
        Ordering::Less => 1,
        Ordering::Greater => 2,
        Ordering::Equal => 0,
    }
}

fn first_line(a: &[i32], b: &[i32]) -> Result<i32> {
    guard(|| Ok(first_of_two(decode::<QuarkLine>(a).compare(&decode(b)))))
}

fn edit_structures(change: bridge::StructureEdit, list: &[i32]) -> Result<Vec<i32>> {
    use bridge::StructureEdit as Edit;
    edit(list, |list: &mut Vec<Structure>| {
        for structure in list {
            match change {
                Edit::Conjugate => structure.conjugate(),
                Edit::NormalOrder => structure.normal_order(),
                Edit::Simplify => structure.simplify()?,
                Edit::GatherFactors => structure.gather_factors()?,
                Edit::RemoveEmptyLines => structure.remove_empty_lines()?,
                Edit::RemoveOneRings => structure.remove_one_rings(),
                Edit::NextNeighbours => structure.contract_next_neighbours()?,
                Edit::TwoRings => structure.contract_two_rings()?,
                _ => unknown()?,
            }
        }
        Ok(())
    })
}

fn first_structure(a: &[i32], b: &[i32]) -> Result<i32> {
    guard(|| Ok(first_of_two(decode::<Structure>(a).compare(&decode(b)))))
}

fn find_parton(structure: &[i32], parton: i32) -> Result<Vec<i32>> {
    answer(|| decode::<Structure>(structure).find(parton))
}

fn role_of(structure: &[i32], parton: i32) -> Result<bridge::Role> {
    guard(|| {
        Ok(match decode::<Structure>(structure).kind_of(parton)? {
            PartonKind::Quark => bridge::Role::Quark,
            PartonKind::Antiquark => bridge::Role::Antiquark,
            PartonKind::Gluon => bridge::Role::Gluon,
        })
    })
}

fn follows(structure: &[i32], first: i32, second: i32) -> Result<bool> {
    guard(|| decode::<Structure>(structure).follows(first, second))
}

fn multiply_structures(a: &[i32], b: &[i32]) -> Result<Vec<i32>> {
    answer(|| decode::<Structure>(a).times(&decode(b)))
}

fn close_structures(bra: &[i32], ket: &[i32]) -> Result<Vec<i32>> {
    answer(|| decode::<Structure>(bra).close_with(&decode(ket)))
}

fn renumber(partons: &mut [i32]) -> Result<()> {
    guard(|| {
        crate::classic::color::renumber(partons.iter_mut());
        Ok(())
    })
}

/// Looks numbers up in a `std::map`'s pairs, which are sorted.
fn renaming(map: &[i32]) -> impl Fn(Parton) -> Option<Parton> {
    let mut reader = Reader(map);
    reader.length();
    let pairs = reader.0.as_chunks::<2>().0;
    // Nearly always the partons are 1, 2, 3, …
    move |parton| match pairs.get((parton as usize).wrapping_sub(1)) {
        Some(&[old, new]) if old == parton => Some(new),
        _ => Some(pairs[pairs.binary_search_by_key(&parton, |pair| pair[0]).ok()?][1]),
    }
}

fn rename_structure(structure: &[i32], map: &[i32]) -> Result<Vec<i32>> {
    edit(structure, |structure: &mut Structure| structure.rename(renaming(map)))
}

fn numbering_after_split(structure: &[i32], quark: i32, antiquark: i32) -> Result<Vec<i32>> {
    answer(|| Ok(Vec::from_iter(decode::<Structure>(structure).numbering_after_split(quark, antiquark)?)))
}

fn edit_amplitude(change: bridge::AmplitudeEdit, amplitude: &[i32]) -> Result<Vec<i32>> {
    use bridge::AmplitudeEdit as Edit;
    edit(amplitude, |amplitude: &mut Amplitude| {
        match change {
            Edit::Conjugate => amplitude.conjugate(),
            Edit::NormalOrder => amplitude.normal_order(),
            Edit::Simplify => amplitude.simplify()?,
            Edit::RemoveOneRings => amplitude.remove_one_rings(),
            Edit::AbsorbScalars => amplitude.absorb_scalars(),
            Edit::CollectTerms => amplitude.collect_terms()?,
            Edit::GluonsWithinLines => amplitude.contract_gluons_within_lines()?,
            Edit::OneGluon => amplitude.contract_one_gluon()?,
            Edit::Contract => amplitude.contract()?,
            _ => unknown()?,
        }
        Ok(())
    })
}

fn scale_amplitude(amplitude: &[i32], factor: &[i32]) -> Result<Vec<i32>> {
    answer(|| decode::<Amplitude>(amplitude).scaled(&decode(factor)))
}

fn multiply_amplitudes(a: &[i32], b: &[i32]) -> Result<Vec<i32>> {
    answer(|| decode::<Amplitude>(a).times(&decode(b)))
}

fn close_amplitudes(bra: &[i32], ket: &[i32]) -> Result<Vec<i32>> {
    answer(|| decode::<Amplitude>(bra).close_with(&decode(ket)))
}

fn rename_amplitude(amplitude: &[i32], map: &[i32]) -> Result<Vec<i32>> {
    edit(amplitude, |amplitude: &mut Amplitude| amplitude.rename(renaming(map)))
}

fn emit_gluon(amplitude: &[i32], emitter: i32, gluon: i32) -> Result<Vec<i32>> {
    edit(amplitude, |amplitude: &mut Amplitude| amplitude.emit_in_place(emitter, gluon))
}

fn exchange_gluon(amplitude: &[i32], i: i32, j: i32) -> Result<Vec<i32>> {
    answer(|| decode::<Amplitude>(amplitude).exchange_gluon(i, j))
}

fn split_gluon(amplitude: &[i32], gluon: i32, quark: i32, antiquark: i32) -> Result<Vec<i32>> {
    answer(|| decode::<Amplitude>(amplitude).split_gluon(gluon, quark, antiquark))
}

fn scalar_product(bra: &[i32], ket: &[i32]) -> Result<Vec<i32>> {
    answer(|| decode::<Amplitude>(bra).scalar_product(&decode(ket)))
}

fn correlator(amplitude: &[i32], i: i32, j: i32) -> Result<Vec<i32>> {
    answer(|| decode::<Amplitude>(amplitude).correlator(i, j))
}
