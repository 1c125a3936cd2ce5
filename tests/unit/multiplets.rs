use super::names::{
    ColBasis, ColBasisKind, Complex64, Error, Matrix, Monomial, MultipletOrder, Parameters, Parton,
};

use super::samples::{assert_close, parse};

fn group(nc: usize) -> Parameters {
    Parameters::new(nc as f64, 0.7).unwrap()
}

fn written(order: &MultipletOrder) -> ColBasis {
    order.written_out().unwrap().basis()
}

fn chains(order: &MultipletOrder) -> Vec<Vec<colorfull::Multiplet>> {
    (0..order.len()).map(|index| order.chain(index).unwrap()).collect()
}

fn product(a: &Matrix<f64>, b: &Matrix<f64>) -> Matrix<f64> {
    let mut result = Matrix::filled(a.row_count(), b.column_count(), 0.0).unwrap();
    for (row, entries) in a.rows().zip(result.entries_mut().chunks_mut(b.column_count())) {
        for (x, other) in row.iter().zip(b.rows()).filter(|term| *term.0 != 0.0) {
            entries.iter_mut().zip(other).for_each(|(entry, y)| *entry += x * y);
        }
    }
    result
}

#[track_caller]
fn assert_diagonal(matrix: &Matrix<f64>, diagonal: impl Fn(usize) -> f64) {
    for (i, row) in matrix.rows().enumerate() {
        for (j, entry) in row.iter().enumerate() {
            assert!(
                (entry - if i == j { diagonal(i) } else { 0.0 }).abs() < 1e-10,
                "entry {i}, {j} is {entry}"
            );
        }
    }
}

/// By Gaussian elimination on the diagonal, which suffices for a positive semi-definite matrix.
fn rank(mut matrix: Matrix<f64>) -> usize {
    let (size, threshold) = (matrix.row_count(), 1e-9 * matrix[(0, 0)]);
    for rank in 0..size {
        let pivot = (0..size).max_by(|&a, &b| matrix[(a, a)].total_cmp(&matrix[(b, b)])).unwrap();
        let row = matrix.row(pivot).to_vec();
        if row[pivot] < threshold {
            return rank;
        }
        (0..size * size)
            .for_each(|at| matrix.entries_mut()[at] -= row[at / size] * row[at % size] / row[pivot]);
    }
    size
}

/// (the sum of the partons' charges)².
fn casimir_matrix(basis: &ColBasis, partons: &[Parton], parameters: &Parameters) -> Matrix<f64> {
    let mut sum = Matrix::filled(basis.len(), basis.len(), 0.0).unwrap();
    for (&i, &j) in partons.iter().flat_map(|i| partons.iter().map(move |j| (i, j))) {
        let charges = basis.charge_matrix(i, j, parameters).unwrap();
        sum.entries_mut().iter_mut().zip(charges.entries()).for_each(|(sum, entry)| *sum += entry);
    }
    sum
}

/// Checks orthonormality by the trace basis's matrix, and returns the number of vectors.
fn orthonormal_size(quarks: usize, gluons: usize, parameters: &Parameters) -> usize {
    let basis = ColBasis::multiplets(quarks, gluons, parameters).unwrap();
    let to_trace = basis.change_to_traces(parameters).unwrap();
    let (rows, columns) = (to_trace.row_count(), to_trace.column_count());
    let transposed = (0..rows * columns).map(|at| to_trace[(at % rows, at / rows)]).collect();
    let metric = ColBasis::trace(quarks, gluons).unwrap().numeric_matrix(parameters).unwrap();
    let covectors = product(&Matrix::from_entries(columns, rows, transposed).unwrap(), &metric);
    assert_diagonal(&product(&covectors, &to_trace), |_| 1.0);
    basis.len()
}

#[test]
fn the_dimensions_of_qcd() {
    let gluons = [(0, 4, 8), (0, 5, 32), (0, 6, 145), (0, 7, 702)];
    let quarks =
        [(1, 2, 3), (1, 3, 10), (1, 4, 40), (1, 5, 177), (2, 2, 13), (2, 3, 50), (3, 1, 17), (1, 0, 1)];
    for (quarks, gluons, expected) in gluons.into_iter().chain(quarks) {
        assert_eq!(orthonormal_size(quarks, gluons, &Parameters::default()), expected);
    }
}

#[test]
fn other_groups_have_the_rank_of_the_trace_matrix() {
    for nc in [2, 4, 5, 6, 100] {
        for (quarks, gluons) in [(0, 2), (0, 4), (0, 6), (1, 4), (2, 3), (3, 2), (5, 0)] {
            let trace = ColBasis::trace(quarks, gluons).unwrap();
            let size = orthonormal_size(quarks, gluons, &group(nc));
            assert_eq!(size, rank(trace.numeric_matrix(&group(nc)).unwrap()));
            assert_eq!(
                size == trace.len(),
                nc >= quarks + gluons,
                "Nc = {nc}, {quarks} pairs, {gluons} gluons"
            );
        }
    }
}

#[test]
fn each_step_has_the_casimir_of_its_representation() {
    for (nc, quarks, gluons, order) in
        [(3, 0, 6, vec![1, 2, 3, 4, 5, 6]), (4, 2, 2, vec![5, 3, 1, 6, 4, 2]), (2, 1, 3, vec![4, 2, 3, 5, 1])]
    {
        let multiplets = MultipletOrder::new(quarks, gluons, Some(&order), &group(nc)).unwrap();
        for count in 1..=order.len() {
            let casimirs = casimir_matrix(&written(&multiplets), &order[..count], &group(nc));
            assert_diagonal(&casimirs, |vector| {
                multiplets.chain(vector).unwrap()[count - 1].representation.casimir(0.7)
            });
        }
    }
}

#[test]
fn two_gluons_make_the_known_multiplets() {
    let qcd = Parameters::default();
    let multiplets = MultipletOrder::new(0, 4, None, &qcd).unwrap();
    assert_diagonal(&casimir_matrix(&written(&multiplets), &[1, 2], &qcd), |k| {
        [0.0, 3.0, 3.0, 3.0, 3.0, 6.0, 6.0, 8.0][k]
    });
    let names = Vec::from_iter(chains(&multiplets).iter().map(|chain| chain[1].to_string()));
    assert_eq!(names[4..], ["2: 8 (1,1) copy 1", "2: 10 (3,0)", "2: 10bar (0,3)", "2: 27 (2,2)"]);
    for (text, vector, norm) in [("[f(1,2,9)f(9,3,4)]", 1, 72.0), ("[d(1,2,9)d(9,3,4)]", 4, 200.0 / 9.0)] {
        let components = written(&multiplets).decompose(&parse(text), &Parameters::default()).unwrap();
        for (index, component) in components.iter().enumerate() {
            assert_close(
                qcd.evaluate(component).unwrap().norm_sqr(),
                if index == vector { norm } else { 0.0 },
            );
        }
    }
}

/// Three quarks, symmetrised, are the decuplet. Two gluons that they turn into must be one too.
#[test]
fn a_decuplet_is_told_from_its_conjugate() {
    let qcd = Parameters::default();
    let gluons_first = MultipletOrder::new(3, 2, Some(&[7, 8, 2, 4, 6, 1, 3, 5]), &qcd).unwrap();
    let name = |chain: &[colorfull::Multiplet], step: usize| chain[step].representation.to_string();
    let mut found = 0;
    for (vector, chain) in written(&gluons_first).vectors.iter().zip(&chains(&gluons_first)) {
        // After the antiquarks a singlet is left, so they are the conjugate of the gluons.
        if name(chain, 4) == "1 (0,0)" && chain[1].representation.dimension() == 10 {
            let charges = qcd.evaluate(&vector.correlator(2, 4).unwrap()).unwrap();
            assert_close(charges, 1.0 / 3.0);
            assert_eq!(name(chain, 1), "10 (3,0)");
            found += 1;
        }
    }
    assert_eq!(found, 1);
}

#[test]
fn changes_of_basis_are_inverse_and_carry_operators() {
    let qcd = Parameters::default();
    for (quarks, gluons) in [(1, 3), (0, 6)] {
        let (basis, trace) =
            (ColBasis::multiplets(quarks, gluons, &qcd).unwrap(), ColBasis::trace(quarks, gluons).unwrap());
        let (to, from) = (basis.change_to_traces(&qcd).unwrap(), basis.change_from_traces(&qcd).unwrap());
        assert_diagonal(&product(&from, &to), |_| 1.0);
        let gamma = |basis: &ColBasis| {
            basis.exchange_matrix(1, 4, &qcd).unwrap().try_map(|entry| qcd.evaluate_real(entry)).unwrap()
        };
        for (found, expected) in
            gamma(&basis).entries().iter().zip(product(&product(&from, &gamma(&trace)), &to).entries())
        {
            assert_close(*found, *expected);
        }
        let factor = Complex64::new(2.0, -3.0);
        let components = basis
            .decompose(
                &trace.vectors[7].scaled(&Monomial::from(factor).into()).unwrap(),
                &Parameters::default(),
            )
            .unwrap();
        (0..basis.len())
            .for_each(|k| assert_close(qcd.evaluate(&components[k]).unwrap(), factor * from[(k, 7)]));
    }
}

#[test]
fn order_and_signs_are_fixed() {
    let multiplets = MultipletOrder::new(1, 2, None, &Parameters::default()).unwrap();
    assert_eq!(
        crate::notation::chain_text(&chains(&multiplets)[0]),
        "1: 3 (1,0) | 2: 1 (0,0) | 3: 8 (1,1) | 4: 1 (0,0)"
    );
    assert!(format!("{:.3}", written(&multiplets)).starts_with("0      0.408*1[{1,2}(3,4)]\n"));
    let from = written(&multiplets).change_from_traces(&Parameters::default()).unwrap();
    let squares = [[2.0 / 3.0, 2.0 / 3.0, 6.0], [3.0, -3.0, 0.0], [5.0 / 3.0, 5.0 / 3.0, 0.0]];
    from.entries()
        .iter()
        .zip(squares.as_flattened())
        .for_each(|(found, square)| assert_close(found * found.abs(), *square));
    assert_eq!(parse::<ColBasis>(&written(&multiplets).to_string()).len(), 3);
    assert_eq!(written(&multiplets).kind, ColBasisKind::Orthogonal);
}

#[test]
fn what_cannot_be_built_is_refused() {
    let qcd = Parameters::default();
    for nc in [2.5, 1.0, -3.0, 1e7] {
        assert!(
            MultipletOrder::new(0, 4, None, &Parameters::new(nc, 0.5).unwrap())
                .unwrap_err()
                .to_string()
                .contains("integer Nc")
        );
    }
    for order in [&[1, 2, 3][..], &[1, 2, 3, 3], &[0, 1, 2, 3], &[]] {
        assert!(
            MultipletOrder::new(0, 4, Some(order), &qcd).unwrap_err().to_string().contains("coupling order")
        );
    }
    assert!(matches!(ColBasis::multiplets(0, 9, &qcd), Err(Error::TooLarge(_))));
}
