//! What the fuzz targets check, beyond that nothing crashes or hangs.

use colorfull::text::{self, Format, Reading};
use colorfull::{
    Amplitude, Answer, AnyBasis, Contractor, Entries, Error, ExactParameters, Expression, MatrixRequest,
    Notation, Operator, Parameters, TensorBasis,
};

/// A high power of a bracket or of CF has thousands of terms, and takes minutes under the fuzzer's instruments.
fn has_high_power(bytes: &[u8]) -> bool {
    let digits = |rest: &[u8]| rest.iter().take(6).filter(|byte| byte.is_ascii_digit()).count();
    let is_sum = |before: &[u8]| before.trim_ascii_end().last().is_some_and(|last| b")]FfR".contains(last));
    (1..bytes.len()).any(|at| b"^*".contains(&bytes[at]) && is_sum(&bytes[..at]) && digits(&bytes[at..]) > 1)
}

/// Whatever can be read must be printed as text that can be read again, and that then stays the same.
pub fn read_and_print<T: Format>(bytes: &[u8]) {
    if has_high_power(bytes) {
        return;
    }
    let Ok(value) = T::from_text(bytes) else { return };
    let again = |text: &str| match T::from_text(text) {
        Ok(value) => Some(value.to_text()),
        // A product may have reached a power that is too high to be written as an exponent.
        Err(error) if error.to_string().contains("is beyond the limit of") => None,
        Err(error) => panic!("{text} cannot be read back: {error}"),
    };
    // A sign can take two rounds to move from a coefficient's number to its integer.
    if let Some(settled) = again(&value.to_text()).and_then(|text| again(&text)) {
        assert_eq!(again(&settled), Some(settled));
    }
}

/// An amplitude table has whole rows of finite numbers.
pub fn read_table(bytes: &[u8]) {
    for size in [1, 2, 3] {
        if let Ok(table) = text::read_amplitudes(bytes.into(), size) {
            assert!(table.row_count() > 0 && table.column_count() == size);
            assert!(table.entries().iter().all(|entry| entry.is_finite()));
        }
    }
}

/// Runs `work`, and gives up on it before it gets long.
fn briefly<T>(work: impl FnOnce(&mut Contractor) -> colorfull::Result<T>) -> Option<T> {
    let mut reports = 0..300;
    let mut count = |_| reports.next().map(drop).ok_or_else(|| Error::TooLarge(String::new()));
    work(&mut Contractor::new().with_progress(&mut count)).ok()
}

/// The answer to an expression must read back, and have the same scalar product with it as it has with itself.
pub fn contract_and_print(bytes: &[u8], notation: Option<Notation>) -> Option<()> {
    (!has_high_power(bytes)).then_some(())?;
    let reading = |notation| Reading::from(notation).with_symbols(["nf", "d"]).unwrap();
    let (expression, qcd) =
        (Expression::from_text_with(bytes, &reading(notation)).ok()?, ExactParameters::default());
    let notation = expression.notation();
    let tensor = briefly(|contractor| contractor.contract(&expression))?;
    // A short question may have a very long answer: each gluon on a sextet line doubles it.
    let answer = (tensor.indices().len() <= 10).then(|| Answer::new(&tensor, notation, &qcd).ok())??;
    let product = |ket: &Expression| {
        briefly(|contractor| contractor.scalar_product(&expression, ket)?.scalar()?.value(&qcd))
    };
    for text in [answer.symbolic(), answer.value()] {
        let again = match Expression::from_text_with(text, &reading(Some(notation))) {
            Ok(again) => again,
            Err(error)
                if ["the limit is", "more than", "beyond the"]
                    .iter()
                    .any(|words| error.to_string().contains(words)) =>
            {
                return None;
            }
            Err(error) => panic!("{text} cannot be read back: {error}"),
        };
        // Roots are printed as decimals, even where they cancel in the value.
        let has_exponent = text.as_bytes().windows(2).any(|pair| matches!(pair, [b'0'..=b'9', b'e'] | b"*^"));
        let is_exact = !text.contains('.')
            && !has_exponent
            && answer.terms().iter().all(|term| !term.value.is_rounded());
        if is_exact && tensor.indices().len() < 8 && text.len() < 2000 {
            let (found, expected) = (product(&again)?, product(&expression)?);
            assert!(found.equals(&expected).ok()? || expected.is_rounded(), "{answer}");
        }
    }
    Some(())
}

/// What the parser of doubles reads, the exact one must read as the same.
pub fn compare_with_doubles(bytes: &[u8]) -> Option<()> {
    let amplitude = Amplitude::from_text(bytes).ok().filter(|amplitude| amplitude.legs().is_ok())?;
    let expression = match Expression::from_text(bytes, None) {
        Ok(expression) => expression,
        Err(error)
            if [
                "the limit is",
                "more than",
                "beyond the",
                "by zero",
                "do not match",
                "ambiguous",
                "is missing",
                "new expression",
                "a number",
            ]
            .iter()
            .any(|words| error.to_string().contains(words)) =>
        {
            return None;
        }
        Err(error) => panic!("only the exact reading fails: {error}"),
    };
    let is_short =
        bytes.len() < 40 && !bytes.contains(&b'^') && !bytes.iter().any(|byte| b"eEdD".contains(byte));
    let exact = is_short.then(|| {
        expression
            .scalar_product(&expression)
            .ok()?
            .scalar()
            .ok()?
            .value(&Default::default())
            .ok()?
            .to_number()
            .ok()
    })??;
    let rounded = Parameters::default().evaluate(&amplitude.scalar_product(&amplitude).ok()?).ok()?;
    assert!(
        (exact - rounded).norm() <= 1e-4 * (1.0 + exact.norm())
            || exact.norm() > 1e12
            || rounded.norm() > 1e12
            || exact.norm() == 0.0,
        "{exact} and {rounded}"
    );
    Some(())
}

/// Gamma for any Nc must have the values of gamma for one.
fn compare_gammas(bytes: &[u8]) -> Option<()> {
    let is_small = bytes.len() < 200
        && !bytes.contains(&b'^')
        && TensorBasis::from_text(bytes, None)
            .ok()?
            .vectors()
            .iter()
            .all(|vector| vector.indices().len() < 6);
    let basis = is_small.then(|| AnyBasis::from_text(bytes, None, Default::default()).ok())??;
    let parameters = ExactParameters::new(&1009.into(), &"1/2".parse().ok()?).ok()?;
    let gamma = |entries| {
        let mut request = MatrixRequest::new(Operator::Exchange(1, 2), entries);
        request.parameters = parameters.clone();
        let rows = basis.matrix(request).ok()?;
        rows.map_exact(rows.range(), |entry| entry.value(&parameters)).ok()
    };
    let (functions, fractions) = (gamma(Entries::ExactPolynomials)?, gamma(Entries::Fractions)?);
    for (a, b) in functions.entries().iter().zip(fractions.entries()) {
        assert!(a.equals(b).ok()?, "{a} and {b}");
    }
    Some(())
}

/// The scalar products of a basis are those of its vectors.
pub fn read_tensor_basis(bytes: &[u8]) -> Option<()> {
    compare_gammas(bytes);
    let (basis, qcd) = (TensorBasis::from_text(bytes, None).ok()?, ExactParameters::default());
    let first = basis
        .vectors()
        .iter()
        .find(|vector| vector.indices().len() < 7)
        .filter(|first| first.indices().len() > 0)?;
    let is_small = basis.vectors().iter().all(|vector| vector.indices().len() < 7)
        && std::ptr::eq(first, &basis.vectors()[0]);
    let found = is_small
        .then(|| basis.scalar_products().ok()?.rows(0..1).ok()?[(0, 0)].value(&qcd).ok()?.to_fraction())??;
    let vector = Expression::from_text(
        first.to_text(Notation::Ufo).ok().filter(|text| !text.contains("Identity") && !text.contains('.'))?,
        None,
    )
    .ok()?;
    assert_eq!(
        found,
        briefly(|contractor| contractor.scalar_product(&vector, &vector)?.scalar()?.value(&qcd))?
            .to_fraction()?
    );
    Some(())
}
