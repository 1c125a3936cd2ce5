//! What the fuzz targets check, beyond that nothing crashes or hangs.

use colorfull::classic::{Amplitude, Parameters};
use colorfull::text::{self, Format};
use colorfull::{
    Basis, ColorFactor, Entries, Exact, Expressions, FactorRequest, Notation, Outside, Reading, Request,
    Values,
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
fn briefly<T>(work: impl FnOnce() -> colorfull::Result<T>) -> colorfull::Result<T> {
    colorfull::interruptible(|| true, work)
}

/// Whether an error comes from a limit, or from giving up.
fn is_limit(error: &colorfull::Error) -> bool {
    ["the limit is", "more than", "beyond the", "interrupted"]
        .iter()
        .any(|words| error.to_string().contains(words))
}

/// ⟨`bra`|`ket`⟩ in QCD.
fn product(bra: &[u8], ket: &[u8], request: &FactorRequest) -> Option<Exact> {
    briefly(|| Values::default().of(&ColorFactor::scalar_product(bra, ket, request)?.scalar()?)).ok()
}

fn amplitude_reading(notation: Option<Notation>, carries: bool) -> Reading {
    let reading = Reading::from(notation).carrying(carries).with_symbols(["nf", "d", "dia"]).unwrap();
    reading.with_definitions("NCol = Nc").unwrap()
}

/// The first line has definitions, and the others expressions. Their answers must come in order, and FORM's statements
/// for each must be written or refused.
pub fn evaluate_each(bytes: &[u8]) -> Option<()> {
    (!has_high_power(bytes) && bytes.len() < 400).then_some(())?;
    let (definitions, text) = bytes.split_at(bytes.iter().position(|&byte| byte == b'\n')?);
    let reading = amplitude_reading(None, bytes.len() % 2 == 1);
    let reading = reading.clone().with_definitions(definitions).unwrap_or(reading);
    let (request, mut program) =
        (FactorRequest { reading, ..FactorRequest::default() }, text::FormProgram::default());
    let for_form = |factor: ColorFactor| {
        let text = (factor.indices().len() <= 8).then(|| factor.text(Notation::Form.into()).ok()).flatten();
        Ok((text, factor.indices_in(Notation::Form)))
    };
    let expressions = Expressions { source: text.into(), each: bytes.len() % 4 < 2 };
    let mut count = 0;
    briefly(|| {
        ColorFactor::evaluate_each(expressions, &request, for_form, |heading, (text, indices)| {
            assert_eq!(heading.number, count);
            count += 1;
            assert!(text.as_ref().is_none_or(|text| program.define(heading, text, indices).ends_with(";\n")));
            Ok(())
        })
    })
    .ok()
}

/// The answer to an expression must read back, and have the same scalar product with it as it has with itself.
pub fn contract_and_print(bytes: &[u8], notation: Option<Notation>) -> Option<()> {
    (!has_high_power(bytes)).then_some(())?;
    let request = |notation| FactorRequest {
        reading: amplitude_reading(notation, bytes.len() % 2 == 1),
        ..FactorRequest::default()
    };
    let factor = briefly(|| ColorFactor::evaluate(bytes, &request(notation))).ok()?;
    let (mut named, indices) = (request(Some(factor.notation())), factor.indices().len());
    // An answer lacks the declarations of its question.
    named.reading = named.reading.carrying(true);
    // A short question may have a very long answer: each gluon on a sextet line doubles it.
    let answer =
        (indices <= 10).then(|| factor.answer(factor.notation().into(), &Values::default()).ok())??;
    for text in [answer.symbolic(), answer.value()?] {
        match briefly(|| ColorFactor::evaluate(text, &named)) {
            Err(error) if is_limit(&error) => return None,
            Err(error) => panic!("{text} cannot be read back: {error}"),
            Ok(_) => {}
        }
        // Roots are printed as decimals, even where they cancel in the value.
        let has_exponent = text.as_bytes().windows(2).any(|pair| matches!(pair, [b'0'..=b'9', b'e'] | b"*^"));
        let is_exact = !text.contains('.')
            && !has_exponent
            && answer.terms().iter().all(|term| !term.value.is_rounded());
        if is_exact && indices < 8 && text.len() < 2000 {
            let [found, expected] =
                [text.as_bytes(), bytes].map(|ket| product(bytes, ket, &request(notation)));
            let (found, expected) = (found?, expected?);
            assert!(
                found.equals(&expected).ok()? || expected.is_rounded() || expected.has_carried(),
                "{answer}"
            );
        }
    }
    Some(())
}

/// What the parser of doubles reads, the exact one must read as the same, or refuse as ambiguous.
pub fn compare_with_doubles(bytes: &[u8]) -> Option<()> {
    let is_short = bytes.len() < 40 && !bytes.iter().any(|byte| b"^eEdD".contains(byte));
    let amplitude = is_short.then(|| Amplitude::from_text(bytes).ok())??;
    let request = FactorRequest { reading: Some(Notation::ColorFull).into(), ..FactorRequest::default() };
    let exact = product(bytes, bytes, &request)?.to_number().ok()?;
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

fn small_basis(bytes: &[u8], is_exact: bool) -> Option<Basis> {
    (!has_high_power(bytes)).then_some(())?;
    let basis = briefly(|| Basis::read(bytes, &Reading::default().exactly(is_exact), None)).ok()?;
    (bytes.len() < 200 && !bytes.contains(&b'^') && (1..6).contains(&basis.partons().ok()?.len()))
        .then_some(basis)
}

/// The list of a basis's vectors must read back.
pub fn read_and_list_basis(bytes: &[u8]) -> Option<()> {
    let basis = small_basis(bytes, false)?;
    let line = |index| Some(format!("{index} {}\n", basis.vector_in(index, Notation::ColorFull).ok()?));
    let list = (0..basis.len()).map(line).collect::<Option<String>>()?;
    match briefly(|| list.parse::<Basis>()) {
        Ok(again) => assert_eq!(again.len(), basis.len(), "{list}"),
        Err(error) => assert!(is_limit(&error), "{list} cannot be read back: {error}"),
    }
    Some(())
}

/// Gamma for any Nc must have the values of gamma for one, and the square of a vector must be in the matrix.
pub fn read_tensor_basis(bytes: &[u8]) -> Option<()> {
    let (basis, values) = (small_basis(bytes, true)?, Values::with_nc(1009));
    let square =
        briefly(|| basis.matrix(&Entries::Fractions.into())?.map_exact(0..1, |entry| Ok(entry.clone())));
    let vector = basis.vector_in(0, Notation::ColorFull).ok().filter(|text| !text.contains(['.', 'e']));
    let expected =
        vector.and_then(|text| product(text.as_bytes(), text.as_bytes(), &FactorRequest::default()));
    if let Some((square, expected)) = square.ok().zip(expected) {
        // The list has doubles, whose rounding need not show in their digits.
        let (found, listed) = (square[(0, 0)].to_number().ok()?, expected.to_number().ok()?);
        assert!((found - listed).norm() <= 1e-12 * found.norm(), "{} and {expected}", square[(0, 0)]);
    }
    let gamma = |entries| {
        let request =
            Request { entries, outside: Outside::Project, values: values.clone(), ..Request::default() };
        briefly(|| basis.gamma(1, 2, &request)?.map_exact(0..basis.len(), |entry| values.of(entry))).ok()
    };
    let (functions, fractions) = (gamma(Entries::Factorised)?, gamma(Entries::Fractions)?);
    for (a, b) in functions.entries().iter().zip(fractions.entries()) {
        assert!(a.equals(b).ok()?, "{a} and {b}");
    }
    Some(())
}
