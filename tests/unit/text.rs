use super::names::{Amplitude, ColBasis, ColBasisKind, Error, Matrix, Polynomial, QuarkLine, Structure};
use colorfull::text::{self, Format};
use proptest::prelude::*;

use super::samples::{amplitude_pair, assert_close, parse, polynomial, seeded, value};

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_printed_polynomial_reads_back(polynomial in polynomial()) {
        prop_assert_eq!(value(&parse(&polynomial.to_string())), value(&polynomial));
    }

    #[test]
    fn a_printed_amplitude_reads_back((amplitude, probe, _) in amplitude_pair(6, 1, 3)) {
        let read: Amplitude = parse(&amplitude.to_string());
        prop_assert!(read.terms().iter().map(Structure::lines).eq(amplitude.terms().iter().map(Structure::lines)));
        assert_close(value(&probe.scalar_product(&read)?), value(&probe.scalar_product(&amplitude)?));
    }

    #[test]
    fn printed_factors_of_lines_read_back(a in polynomial(), b in polynomial()) {
        let (first, second): (QuarkLine, QuarkLine) = (parse(&format!("{a}(1,2)")), parse(&format!("{b}(3,4)")));
        prop_assert_eq!((value(first.factor()), first.partons()), (value(&a), &[1, 2][..]));
        let structure = Structure::new([first, second]);
        let read: Structure = parse(&structure.to_string());
        prop_assert_eq!(value(read.lines()[1].factor()), value(&b));
    }

    #[test]
    fn every_double_reads_back_exactly(entries in prop::collection::vec(prop::num::f64::NORMAL, 6)) {
        prop_assert_eq!(&Vec::<f64>::from_text(entries.to_text())?, &entries);
        let matrix = Matrix::from_entries(2, 3, entries)?;
        prop_assert_eq!(parse::<Matrix<f64>>(&matrix.to_string()), matrix);
    }
}

#[test]
fn polynomials_are_read_as_written() {
    let (nc, tr) = (2.3_f64, 0.7);
    let cases = [
        ("2/3 TR", 2.0 / (3.0 * tr)),
        ("1/2*Nc", 0.5 / nc),
        ("(1/2)*Nc", 0.5 * nc),
        ("1/Nc/TR", 1.0 / (nc * tr)),
        ("Nc*-2", -2.0 * nc),
        ("Nc - -2", nc + 2.0),
        ("-Nc^2", -nc * nc),
        ("NcTR Nc2", 2.0 * tr * nc * nc),
        ("1-(Nc+1)", -nc),
        ("(Nc-1)^3/(2 Nc)^2", (nc - 1.0).powi(3) / (4.0 * nc * nc)),
        ("2.5e-3 Nc", 0.0025 * nc),
        ("10000000000", 1e10),
    ];
    for (text, expected) in cases {
        assert_close(value(&parse(text)), expected);
    }
}

#[test]
fn scalars_are_read_as_colorfull_prints_them() {
    let with_scalar =
        |scalar: &str, terms: &str| parse::<Amplitude>(terms) + parse::<Polynomial>(scalar).into();
    assert_eq!(*parse::<Amplitude>("(1 Nc + 1) + {[]}").scalar(), parse("Nc + 1"));
    assert_eq!(parse::<Amplitude>("{[]}"), Amplitude::zero());
    let read: Amplitude = parse("1 Nc + 2[(1,1)]");
    assert_eq!((read.scalar(), read.terms()[0].factor()), (&parse("Nc"), &parse("2")));
    // With free indices there can be no scalar.
    assert_eq!(*parse::<Amplitude>("1 Nc + 2[(1,2)]").terms()[0].factor(), parse("Nc + 2"));
    let mut again: Amplitude = parse(&with_scalar("Nc", "2[(1,1)]").to_string());
    again.contract().unwrap();
    assert_eq!(*again.scalar(), parse("2 Nc CF + Nc"));
}

#[test]
fn colorfulls_oblong_matrices_open() {
    let wide: Matrix<f64> = parse("{\n{  1.0000000000000000,  2.0000000000000000},\n}\n");
    assert_eq!((wide.row_count(), wide.entries()), (1, &[1.0, 2.0][..]));
    let tall: Matrix<Polynomial> = parse("{\n{1,1 Nc},\n{0,1}\n{1*-1 TR,1}\n}\n");
    assert_eq!((tall.row_count(), &tall[(2, 0)]), (3, &parse("-TR")));
}

#[test]
fn a_fault_has_a_place_and_a_cause() {
    let Err(Error::Syntax(error)) = "[{1,3,2}] +\n  2 [{1,x,2}]".parse::<Amplitude>() else {
        panic!("no error")
    };
    assert_eq!((error.line, error.column), (2, 9));
    assert_eq!(error.cause, "expected a parton number, but found 'x'");
}

#[test]
fn bases_survive_their_files() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("basis");
    for basis in [ColBasis::trace(2, 2).unwrap(), ColBasis::tree_level_gluon(5).unwrap()] {
        text::write(&file, &basis).unwrap();
        assert_eq!(ColBasis::read(&file, basis.kind).unwrap(), basis);
    }
    text::write(&file, &ColBasis::trace(0, 4).unwrap()).unwrap();
    assert!(ColBasis::read(&file, ColBasisKind::TreeLevelGluon).is_err());
}

#[test]
fn a_basis_of_the_classes_keeps_colorfulls_rules() {
    assert_eq!(parse::<ColBasis>("0 1/2 Nc [{1,2}]"), parse("0 0.5/Nc [{1,2}]"));
    let message = "0 K6(3,1,2)".parse::<ColBasis>().unwrap_err().to_string();
    assert!(message.contains("index 3 is a sextet"), "{message}");
}
