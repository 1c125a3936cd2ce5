use super::names::{
    Amplitude, ColBasis, ColBasisKind, Error, Method, NumericRows, Parameters, Polynomial, TraceOrder,
};
use proptest::prelude::*;

use super::samples::{amplitude, assert_close, parse, process, seeded, value};

fn small_orders() -> impl Iterator<Item = TraceOrder> {
    let trace =
        (0..=4).flat_map(|quarks| (0..=7 - quarks).filter_map(move |g| TraceOrder::new(quarks, g).ok()));
    trace.chain((2..=7).map(|gluons| TraceOrder::tree_level_gluon(gluons).unwrap()))
}

#[test]
fn sizes_follow_the_recursion_up_to_the_limit() {
    for quarks in 0..=19 {
        let factorial: usize = (1..=quarks).product();
        let mut sizes = vec![factorial, quarks * factorial];
        for gluons in 2..=20 - quarks {
            sizes.push(sizes[gluons - 1] * (gluons - 1 + quarks) + sizes[gluons - 2] * (gluons - 1));
            assert_eq!(TraceOrder::new(quarks, gluons).unwrap().len(), sizes[gluons]);
        }
    }
    assert!(matches!(TraceOrder::new(0, 21), Err(Error::TooLarge(_))));
    assert!(matches!(ColBasis::trace(0, 18), Err(Error::TooLarge(_))));
}

#[test]
fn vectors_are_listed_and_ranked_in_normal_order() {
    for order in small_orders() {
        let basis = ColBasis::from_order(&order).unwrap();
        assert_eq!(basis.len(), order.len());
        for (index, vector) in basis.vectors.iter().enumerate() {
            let structure = &vector.terms()[0];
            assert_eq!(order.vector(index).unwrap(), *structure);
            assert_eq!(order.index_of(structure), Some(index));
        }
        assert!(basis.vectors.windows(2).all(|pair| pair[0].terms()[0].compare(&pair[1].terms()[0]).is_lt()));
        assert!(order.vector(order.len()).is_err());
    }
}

#[test]
fn foreign_structures_have_no_rank() {
    let order = TraceOrder::to_loops(1, 2, 0).unwrap();
    for foreign in ["[{1,2}(3,4)]", "[{2,3,4,1}]", "[{1,3,3,2}]", "[{1,3,5,2}]", "[(1,3,4,2)]", "[]"] {
        assert_eq!(order.index_of(&parse(foreign)), None, "{foreign}");
    }
    assert_eq!(TraceOrder::tree_level_gluon(4).unwrap().index_of(&parse("[(1,3,2,4)]")), None);
}

#[test]
fn renamed_rows_equal_contracted_ones_term_by_term() {
    for order in small_orders().filter(|order| order.len() < 400) {
        let basis = ColBasis::from_order(&order).unwrap();
        let matrix = basis.symbolic_matrix(Method::Memoised).unwrap();
        assert!(matrix == basis.symbolic_matrix(Method::EveryEntry).unwrap(), "{order}");
        let parameters = Parameters::new(2.3, 0.7).unwrap().with_cf(1.9).unwrap();
        let evaluated = matrix.try_map(|entry| parameters.evaluate_real(entry)).unwrap();
        assert!(basis.numeric_matrix(&parameters).unwrap() == evaluated, "{order}");
    }
}

#[test]
fn rows_of_a_large_matrix_can_be_read_in_any_order() {
    let (basis, qcd) = (ColBasis::trace(1, 6).unwrap(), Parameters::default());
    let (rows, whole) =
        (NumericRows::new(&basis, &qcd, Method::Memoised).unwrap(), basis.numeric_matrix(&qcd).unwrap());
    let mut reader = rows.reader();
    for step in 0..300 {
        let (i, j) = (step * 577 % basis.len(), step * 1201 % basis.len());
        let expected = qcd.evaluate(&basis.vectors[i].scalar_product(&basis.vectors[j]).unwrap()).unwrap();
        assert_close(whole[(i, j)], expected);
        assert_eq!(reader.row(i).unwrap(), whole.row(i));
    }
    assert!(reader.row(basis.len()).is_err());
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_callers_own_basis_has_the_matrix_of_its_products(
        picks in prop::collection::vec(prop::collection::vec((0..64_usize, -3..4), 1..4), 1..40),
    ) {
        let pool = ColBasis::trace(2, 3)?;
        let term = |&(index, factor): &(usize, i32)| pool.vectors[index].terms()[0].clone().with_factor(factor.into());
        let mut vectors: Vec<_> = picks.iter().map(|pick| Amplitude::new(pick.iter().map(term))).collect();
        vectors.iter_mut().try_for_each(|vector| vector.rename(|parton| Some(90 - parton)))?;
        let basis = ColBasis::new(ColBasisKind::General, vectors);
        let (symbolic, numeric) = (basis.symbolic_matrix(Method::Memoised)?, basis.numeric_matrix(&Parameters::new(2.3, 0.7)?)?);
        for (i, bra) in basis.vectors.iter().enumerate() {
            for (j, ket) in basis.vectors.iter().enumerate() {
                prop_assert_eq!(&symbolic[(i, j)], &bra.scalar_product(ket)?);
                assert_close(numeric[(i, j)], value(&symbolic[(i, j)]));
            }
        }
    }

    #[test]
    fn components_rebuild_the_amplitude(
        (quarks, gluons, amplitude) in process(5).prop_flat_map(|(q, g)| (Just(q), Just(g), amplitude(q, g, 2, 4))),
    ) {
        let basis = ColBasis::trace(quarks, gluons)?;
        let terms = basis.vectors.iter().zip(basis.decompose(&amplitude, &Parameters::default())?);
        let rebuilt = Amplitude::new(terms.map(|(vector, factor)| vector.terms()[0].clone().with_factor(factor)));
        for probe in basis.vectors {
            assert_close(value(&probe.scalar_product(&rebuilt)?), value(&probe.scalar_product(&amplitude)?));
        }
    }

    #[test]
    fn ranks_work_far_beyond_what_can_be_built(quarks in 0..6_usize, gluons in 8..15_usize, index in any::<usize>()) {
        let order = TraceOrder::new(quarks, gluons)?;
        let index = index % (order.len() - 1);
        prop_assert_eq!(order.index_of(&order.vector(index)?), Some(index));
        prop_assert!(order.vector(index)?.compare(&order.vector(index + 1)?).is_lt());
    }
}

#[test]
fn a_complex_entry_is_refused_by_the_real_matrix() {
    let basis = ColBasis::new(ColBasisKind::General, vec![parse("I [(1,2)]"), parse("[(1,2)]")]);
    assert!(basis.numeric_matrix(&Parameters::default()).unwrap_err().to_string().contains("not real"));
    assert_close(
        value(&basis.symbolic_matrix(Method::Memoised).unwrap()[(0, 1)]),
        value(&parse("-I TR Nc CF")),
    );
}

#[test]
fn a_vector_that_vanishes_for_this_nc_takes_no_share() {
    let basis = ColBasis::new(
        ColBasisKind::Orthogonal,
        vec![parse("[(1,2,3)]-[(1,3,2)]"), parse("[(1,2,3)]+[(1,3,2)]")],
    );
    let su2 = Parameters::new(2.0, 0.3).unwrap();
    let components = basis.decompose(&parse("[(1,2,3)]"), &su2).unwrap();
    assert_close(su2.evaluate(&components[0]).unwrap(), 0.5);
    assert_eq!(components[1], Polynomial::zero());
}

#[test]
fn sums_that_share_structures_are_not_read_off() {
    let basis =
        ColBasis::new(ColBasisKind::Trace, vec![parse("[(1,2,3)]-[(1,3,2)]"), parse("[(1,2,3)]+[(1,3,2)]")]);
    assert!(matches!(basis.decompose(&parse("[(1,2,3)]"), &Parameters::default()), Err(Error::Invalid(_))));
}

#[test]
fn slices_of_an_order_are_rows_of_its_matrix() {
    let qcd = Parameters::default();
    for order in small_orders().filter(|order| order.len() < 400) {
        let whole = ColBasis::from_order(&order).unwrap().symbolic_matrix(Method::Memoised).unwrap();
        for rows in [order.len() / 2..order.len() / 2 + 1, order.len() / 3..order.len()] {
            let numbers = NumericRows::from_order(&order, rows.clone(), &qcd).unwrap();
            let polynomials = super::names::SymbolicRows::from_order(&order, rows.clone())
                .unwrap()
                .rows(rows.clone())
                .unwrap();
            assert!(polynomials.rows().eq(whole.rows().take(rows.end).skip(rows.start)), "{order}");
            let last = whole.row(rows.end - 1).iter().map(|entry| qcd.evaluate_real(entry).unwrap());
            assert_eq!(numbers.reader().row(rows.end - 1).unwrap(), Vec::from_iter(last));
            assert!(numbers.reader().row(rows.end).is_err());
        }
    }
}
