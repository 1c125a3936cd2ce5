//! The `eval` and `product` commands.

use std::io::{self, Read};
use std::time::{Duration, Instant};

use colorfull::text::Reading;
use colorfull::{
    Answer, AnswerTerm, Error, Exact, Expression, FactorRequest, GaugeGroup, Notation, Spelling, Tensor,
};

use crate::arguments::{ExpressionOptions, Format};
use crate::notation::{exact, quoted};
use crate::output::{Sink, bar, npy, warn, warn_of_unused};
use crate::{Outcome, usage};

/// Work that is done sooner shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);
const STEPS: usize = 1000;

pub fn evaluate(argument: &str, options: &ExpressionOptions) -> Outcome {
    let sink = Sink::open(&options.output)?;
    print(sink, FactorRequest::new(read(argument, options)?), options)
}

pub fn product(bra: &str, ket: &str, options: &ExpressionOptions) -> Outcome {
    if bra == "-" && ket == "-" {
        return usage("only one of the two expressions can come from standard input");
    }
    let sink = Sink::open(&options.output)?;
    let (bra, mut request) = (read(bra, options)?, FactorRequest::new(read(ket, options)?));
    request.bra = Some(bra);
    print(sink, request, options)
}

fn read(argument: &str, options: &ExpressionOptions) -> Outcome<Expression> {
    let expression = read_with(argument, &options.reading()?)?;
    if options.group_of_values()?.is_none() {
        expression.check_group(&options.group.exact()?)?;
    }
    Ok(expression)
}

pub fn read_with(argument: &str, reading: &Reading) -> Outcome<Expression> {
    Ok(match argument.strip_prefix('@') {
        Some(path) => Expression::read_with(path, reading)?,
        None if argument == "-" => {
            let mut text = Vec::new();
            let failed = |source| Error::File { action: "read", path: "standard input".into(), source };
            io::stdin().read_to_end(&mut text).map_err(failed)?;
            Expression::from_text_with(text, reading)?
        }
        None => Expression::from_text_with(argument, reading)?,
    })
}

fn with_progress(request: &FactorRequest) -> Outcome<Tensor> {
    let (start, mut shown) = (Instant::now(), None);
    let mut report = |done: f64| {
        if start.elapsed() > PATIENCE {
            shown
                .get_or_insert_with(|| bar(STEPS, "{wide_bar} {percent}%"))
                .set_position((done * STEPS as f64) as u64);
        }
        Ok(())
    };
    Ok(request.evaluate(&mut report)?)
}

fn print(mut sink: Sink, mut request: FactorRequest, options: &ExpressionOptions) -> Outcome {
    request.truncation = options.limit.truncation();
    let (tensor, format) = (with_progress(&request)?, options.output.format());
    let (notation, mut spelling) = (tensor.notation(), Spelling::from(tensor.notation()));
    spelling.in_traces = options.traces;
    warn(tensor.warnings());
    let (group, parameters) = (options.group_of_values()?, options.group.exact()?);
    let has_values = group != Some(GaugeGroup::ANY);
    if format == Format::Mathematica {
        let [nc, tr] = options.group.given();
        let name = if options.casimirs { "--group" } else { "the N of --group" };
        let is_lost = |own: GaugeGroup| options.casimirs || (own.nc().is_some() && own != GaugeGroup::G2);
        let unused = [nc, tr, (name, options.gauge_group.is_some_and(is_lost))];
        warn_of_unused(unused, "in this format, which has only the answer for every value: use another");
    } else if !has_values {
        warn_of_unused(options.group.given(), "on an answer in Casimirs: add --group for a value");
    }
    let answer = match group {
        Some(group) => Answer::in_group(&tensor, spelling, group, &parameters.tr())?,
        None => Answer::spelled(&tensor, spelling, &parameters)?,
    };
    let each = |text: &dyn Fn(&AnswerTerm) -> Outcome<String>| {
        answer.terms().iter().map(text).collect::<Outcome<Vec<_>>>()
    };
    let fields = |term: &AnswerTerm| -> Outcome<_> {
        let [polynomial, value] = [&term.coefficient, &term.value]
            .map(|own| exact(own, notation, format).map(|text| cell(text, format)));
        Ok((polynomial?, value?, parts_of(&term.value, format)?))
    };
    let structure = |term: &AnswerTerm| quoted(&term.structure, format);
    let text = match (format, answer.is_scalar()) {
        (Format::Colorfull, _) if has_values => format!("{answer}\n"),
        (Format::Colorfull, _) => format!("{}\n", answer.symbolic()),
        (Format::Npy, false) => return usage("the result has free indices, so it cannot be written as npy"),
        (Format::Npy, true) => {
            let number = answer.terms()[0].value.to_number()?;
            sink.start_npy(npy::COMPLEX, &[])?;
            sink.put(bytemuck::bytes_of(&number))?;
            String::new()
        }
        (Format::Json, is_scalar) => {
            let objects = each(&|term| {
                let ((polynomial, value, [re, im]), mut object) = (fields(term)?, String::from("{"));
                object.extend((!is_scalar).then(|| format!("\"structure\": {}, ", structure(term))));
                Ok(format!(
                    "{object}\"polynomial\": \"{polynomial}\", \"value\": \"{value}\", \"re\": {re}, \"im\": {im}}}"
                ))
            })?;
            if is_scalar {
                objects.concat() + "\n"
            } else {
                format!("{{\"terms\": [\n{}\n]}}\n", objects.join(",\n"))
            }
        }
        (Format::Csv, is_scalar) => {
            let rows = each(&|term| {
                let ((polynomial, value, [re, im]), first) =
                    (fields(term)?, if is_scalar { String::new() } else { structure(term) + "," });
                Ok(format!("{first}{polynomial},{value},{re},{im}\n"))
            })?;
            format!("{}polynomial,value,re,im\n{}", if is_scalar { "" } else { "structure," }, rows.concat())
        }
        (Format::Mathematica, _) if matches!(notation, Notation::FeynCalc | Notation::FormCalc) => {
            format!("{}\n", answer.symbolic())
        }
        (Format::Mathematica, true) => exact(&answer.terms()[0].coefficient, notation, format)? + "\n",
        (Format::Mathematica, false) => {
            let rules = each(&|term| {
                Ok(format!("{} -> {}", structure(term), exact(&term.coefficient, notation, format)?))
            })?;
            format!("{{\n{}\n}}\n", rules.join(",\n"))
        }
    };
    sink.put(text)?;
    sink.finish()
}

/// An invariant's name has commas.
fn cell(text: String, format: Format) -> String {
    if format == Format::Csv && text.contains(',') { quoted(&text, format) } else { text }
}

/// The real and the imaginary part. A value that still has symbols has neither.
fn parts_of(value: &Exact, format: Format) -> Outcome<[String; 2]> {
    if !value.is_number() {
        return Ok([if format == Format::Json { "null" } else { "" }; 2].map(String::from));
    }
    Ok(value.to_number().map(|number| [number.re, number.im].map(|part| format!("{part:?}")))?)
}
