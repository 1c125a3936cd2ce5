//! The `eval` and `product` commands.

use std::io::{self, Read};
use std::time::{Duration, Instant};

use colorfull::{Answer, AnswerTerm, Contractor, Error, Expression, LargeNc, Notation, Tensor};

use crate::arguments::{ExpressionOptions, Format};
use crate::notation::{exact, quoted};
use crate::output::{Sink, bar, npy};
use crate::{Outcome, usage};

/// Work that is done sooner shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);
const STEPS: usize = 1000;

pub fn evaluate(argument: &str, options: &ExpressionOptions) -> Outcome {
    let sink = Sink::open(&options.output)?;
    let expression = read(argument, options)?;
    print(sink, expression.notation(), options, |contractor| contractor.contract(&expression))
}

pub fn product(bra: &str, ket: &str, options: &ExpressionOptions) -> Outcome {
    if bra == "-" && ket == "-" {
        return usage("only one of the two expressions can come from standard input");
    }
    let sink = Sink::open(&options.output)?;
    let (bra, ket) = (read(bra, options)?, read(ket, options)?);
    let notation = if bra.notation() == Notation::ColorFull { ket.notation() } else { bra.notation() };
    print(sink, notation, options, |contractor| contractor.scalar_product(&bra, &ket))
}

fn read(argument: &str, options: &ExpressionOptions) -> Outcome<Expression> {
    let expression = match argument.strip_prefix('@') {
        Some(path) => Expression::read(path, options.notation)?,
        None if argument == "-" => {
            let mut text = Vec::new();
            let failed = |source| Error::File { action: "read", path: "standard input".into(), source };
            io::stdin().read_to_end(&mut text).map_err(failed)?;
            Expression::from_text(text, options.notation)?
        }
        None => Expression::from_text(argument, options.notation)?,
    };
    expression.check_group(&options.group.exact()?)?;
    Ok(expression)
}

fn with_progress(
    options: &ExpressionOptions,
    work: impl FnOnce(&mut Contractor) -> colorfull::Result<Tensor>,
) -> Outcome<Tensor> {
    let (start, mut shown) = (Instant::now(), None);
    let mut report = |done: f64| {
        if start.elapsed() > PATIENCE {
            shown
                .get_or_insert_with(|| bar(STEPS, "{wide_bar} {percent}%"))
                .set_position((done * STEPS as f64) as u64);
        }
        Ok(())
    };
    Ok(work(
        &mut Contractor::new()
            .keeping_cf(options.limit.get() == Some(LargeNc::FullCf))
            .with_progress(&mut report),
    )?)
}

fn print(
    mut sink: Sink,
    notation: Notation,
    options: &ExpressionOptions,
    work: impl FnOnce(&mut Contractor) -> colorfull::Result<Tensor>,
) -> Outcome {
    let mut tensor = with_progress(options, work)?;
    options.limit.truncation().into_iter().try_for_each(|truncation| tensor.truncate(truncation))?;
    let (answer, format) =
        (Answer::new(&tensor, notation, &options.group.exact()?)?, options.output.format());
    let each = |text: &dyn Fn(&AnswerTerm) -> Outcome<String>| {
        answer.terms().iter().map(text).collect::<Outcome<Vec<_>>>()
    };
    let fields = |term: &AnswerTerm| -> Outcome<_> {
        Ok((
            exact(&term.coefficient, notation, format)?,
            exact(&term.value, notation, format)?,
            term.value.to_number()?,
        ))
    };
    let structure = |term: &AnswerTerm| quoted(&term.structure, format);
    let text = match (format, answer.is_scalar()) {
        (Format::Colorfull, _) => format!("{answer}\n"),
        (Format::Npy, false) => return usage("the result has free indices, so it cannot be written as npy"),
        (Format::Npy, true) => {
            sink.start_npy(npy::COMPLEX, &[])?;
            sink.put(bytemuck::bytes_of(&answer.terms()[0].value.to_number()?))?;
            String::new()
        }
        (Format::Json, is_scalar) => {
            let objects = each(&|term| {
                let ((polynomial, value, number), mut object) = (fields(term)?, String::from("{"));
                object.extend((!is_scalar).then(|| format!("\"structure\": {}, ", structure(term))));
                Ok(format!(
                    "{object}\"polynomial\": \"{polynomial}\", \"value\": \"{value}\", \"re\": {:?}, \"im\": {:?}}}",
                    number.re, number.im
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
                let ((polynomial, value, number), first) =
                    (fields(term)?, if is_scalar { String::new() } else { structure(term) + "," });
                Ok(format!("{first}{polynomial},{value},{:?},{:?}\n", number.re, number.im))
            })?;
            format!("{}polynomial,value,re,im\n{}", if is_scalar { "" } else { "structure," }, rows.concat())
        }
        (Format::Mathematica, _) if notation == Notation::FeynCalc => format!("{}\n", answer.symbolic()),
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
