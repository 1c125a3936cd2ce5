//! The `eval` and `product` commands.

use std::cell::OnceCell;
use std::time::{Duration, Instant};

use colorfull::{
    Answer, AnswerTerm, ColorFactor, Complex64, FactorRequest, GaugeGroup, Notation, Spelling, Values,
};

use crate::arguments::{ExpressionOptions, Format, expression_source};
use crate::notation::{csv_record, exact, quoted};
use crate::output::{Sink, bar, warn_of_unused};
use crate::{Outcome, usage};

/// Work that is done sooner shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);
const STEPS: usize = 1000;

/// With a `bra`, it is the scalar product.
pub fn print(bra: Option<&str>, ket: &str, options: &ExpressionOptions) -> Outcome {
    if bra == Some("-") && ket == "-" {
        return usage("only one of the two expressions can come from standard input");
    }
    let (mut sink, format) = (Sink::open(&options.output)?, options.output.format());
    let factor = evaluated(bra, ket, options)?;
    let mut spelling = Spelling::from(factor.notation());
    spelling.in_traces = options.traces;
    let answer = factor.answer(spelling, &Values::default())?;
    if format == Format::Mathematica {
        let [nc, tr] = options.values.given();
        let name = if options.casimirs { "--group" } else { "the N of --group" };
        let is_lost =
            |group: GaugeGroup| options.casimirs || (group.nc().is_some() && group != GaugeGroup::G2);
        let unused = [nc, tr, (name, options.group.is_some_and(is_lost))];
        warn_of_unused(unused, "in this format, which has only the answer for every value: use another");
    } else if answer.value().is_none() {
        warn_of_unused(options.values.given(), "on an answer in Casimirs: add --group for a value");
    }
    match format {
        Format::Colorfull => sink.put(format!("{answer}\n")),
        Format::Json => sink.put(json(&answer, spelling.notation)?),
        Format::Csv => sink.put(csv(&answer, spelling.notation)?),
        Format::Mathematica => sink.put(mathematica(&answer, spelling.notation)? + "\n"),
        Format::Npy if !answer.is_scalar() => {
            usage("the result has free indices, so it cannot be written as npy")
        }
        Format::Npy => {
            let number = answer.terms()[0].value.to_number()?;
            sink.start_npy::<Complex64>(&[]).and_then(|()| sink.put(bytemuck::bytes_of(&number)))
        }
    }?;
    sink.finish()
}

fn evaluated(bra: Option<&str>, ket: &str, options: &ExpressionOptions) -> Outcome<ColorFactor> {
    let (start, shown) = (Instant::now(), OnceCell::new());
    let report = |done: f64| {
        if start.elapsed() > PATIENCE {
            shown
                .get_or_init(|| bar(STEPS, "{wide_bar} {percent}%"))
                .set_position((done * STEPS as f64) as u64);
        }
    };
    let values = Values { group: options.group, ..options.values.get() };
    let (reading, truncation) = (options.text.reading(&values)?, options.limit.truncation()?);
    let request =
        FactorRequest { reading, values, casimirs: options.casimirs, truncation, progress: Some(&report) };
    Ok(match bra {
        Some(bra) => ColorFactor::scalar_product(expression_source(bra), expression_source(ket), &request),
        None => ColorFactor::evaluate(expression_source(ket), &request),
    }?)
}

/// The coefficient, its value, and the real and imaginary parts of that. A value that still has symbols has no parts.
fn fields(term: &AnswerTerm, notation: Notation) -> Outcome<([String; 2], Option<[String; 2]>)> {
    let number = term.value.is_number().then(|| term.value.to_number()).transpose()?;
    let parts = number.map(|number| [number.re, number.im].map(|part| format!("{part:?}")));
    Ok(([notation.spell(&term.coefficient)?, notation.spell(&term.value)?], parts))
}

fn json(answer: &Answer, notation: Notation) -> Outcome<String> {
    let object = |term: &AnswerTerm| {
        let (texts, parts) = fields(term, notation)?;
        let ([polynomial, value], [re, im]) =
            (texts.map(|text| quoted(&text)), parts.unwrap_or(["null"; 2].map(String::from)));
        let structure = format!("\"structure\": {}, ", quoted(&term.structure));
        let structure = if answer.is_scalar() { "" } else { &structure };
        Ok(format!(
            "{{{structure}\"polynomial\": {polynomial}, \"value\": {value}, \"re\": {re}, \"im\": {im}}}"
        ))
    };
    let objects = answer.terms().iter().map(object).collect::<Outcome<Vec<_>>>()?.join(",\n");
    Ok(if answer.is_scalar() { objects + "\n" } else { format!("{{\"terms\": [\n{objects}\n]}}\n") })
}

fn csv(answer: &Answer, notation: Notation) -> Outcome<Vec<u8>> {
    let first = usize::from(answer.is_scalar());
    let mut table = csv_record(&["structure", "polynomial", "value", "re", "im"][first..])?;
    for term in answer.terms() {
        let ([polynomial, value], parts) = fields(term, notation)?;
        let [re, im] = parts.unwrap_or_default();
        table.extend(csv_record(&[&term.structure, &polynomial, &value, &re, &im][first..])?);
    }
    Ok(table)
}

fn mathematica(answer: &Answer, notation: Notation) -> Outcome<String> {
    let coefficient = |term: &AnswerTerm| exact(&term.coefficient, notation, Format::Mathematica);
    if matches!(notation, Notation::FeynCalc | Notation::FormCalc) {
        return Ok(answer.symbolic().into());
    } else if answer.is_scalar() {
        return Ok(coefficient(&answer.terms()[0])?);
    }
    let rules = answer
        .terms()
        .iter()
        .map(|term| Ok(format!("{} -> {}", quoted(&term.structure), coefficient(term)?)));
    Ok(format!("{{\n{}\n}}", rules.collect::<Outcome<Vec<_>>>()?.join(",\n")))
}
