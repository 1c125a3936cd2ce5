//! The answers of `eval` and `product` in each format.

use colorfull::text::FormProgram;
use colorfull::{
    Answer, AnswerTerm, ColorFactor, Complex64, Heading, IndexKind, Notation, Speller, Spelling, Values,
};

use crate::arguments::Format;
use crate::notation::{csv_cell, quoted};
use crate::output::Sink;
use crate::{Outcome, usage};

/// An answer in a format, without its name.
pub struct Spelled {
    /// CSV has a line for each term, and every other format one text.
    texts: Vec<String>,
    is_scalar: bool,
    pub has_value: bool,
    number: Option<Complex64>,
    indices: Vec<(String, Option<IndexKind>)>,
}

impl Spelled {
    pub fn new(factor: &ColorFactor, format: Format, in_traces: bool) -> colorfull::Result<Self> {
        let notation = if format == Format::Form { Notation::Form } else { factor.notation() };
        let mut spelling = Spelling::from(notation);
        spelling.in_traces = in_traces;
        let answer = factor.answer(spelling, &Values::default())?;
        let (is_scalar, has_value) = (answer.is_scalar(), answer.value().is_some());
        let number =
            (format == Format::Npy && is_scalar).then(|| answer.terms()[0].value.to_number()).transpose()?;
        let texts = match format {
            Format::Colorfull => {
                [answer.symbolic()].into_iter().chain(answer.value()).map(String::from).collect()
            }
            Format::Form => vec![answer.symbolic().into()],
            Format::Json => vec![json(&answer, notation)?],
            Format::Csv => answer.terms().iter().map(|term| csv(term, notation)).collect::<Result<_, _>>()?,
            Format::Mathematica => vec![mathematica(&answer, notation)?],
            Format::Npy => Vec::new(),
        };
        let indices = if format == Format::Form { factor.indices_in(notation) } else { Vec::new() };
        Ok(Self { texts, is_scalar, has_value, number, indices })
    }
}

/// The coefficient, its value, and the real and imaginary parts of that. A value that still has symbols has no parts.
fn fields(term: &AnswerTerm, notation: Notation) -> colorfull::Result<([String; 2], Option<[String; 2]>)> {
    let number = term.value.is_number().then(|| term.value.to_number()).transpose()?;
    let parts = number.map(|number| [number.re, number.im].map(|part| format!("{part:?}")));
    Ok(([notation.spell(&term.coefficient)?, notation.spell(&term.value)?], parts))
}

/// The members of an object.
fn json(answer: &Answer, notation: Notation) -> colorfull::Result<String> {
    let members = |term: &AnswerTerm| {
        let (texts, parts) = fields(term, notation)?;
        let ([polynomial, value], [re, im]) =
            (texts.map(|text| quoted(&text)), parts.unwrap_or(["null"; 2].map(String::from)));
        Ok(format!("\"polynomial\": {polynomial}, \"value\": {value}, \"re\": {re}, \"im\": {im}"))
    };
    if answer.is_scalar() {
        return members(&answer.terms()[0]);
    }
    let object =
        |term: &AnswerTerm| Ok(format!("{{\"structure\": {}, {}}}", quoted(&term.structure), members(term)?));
    Ok(format!(
        "\"terms\": [\n{}\n]",
        answer.terms().iter().map(object).collect::<colorfull::Result<Vec<_>>>()?.join(",\n")
    ))
}

fn csv(term: &AnswerTerm, notation: Notation) -> colorfull::Result<String> {
    let ([polynomial, value], parts) = fields(term, notation)?;
    let [re, im] = parts.unwrap_or_default();
    Ok([term.structure.clone(), polynomial, value, re, im].map(csv_cell).join(","))
}

fn mathematica(answer: &Answer, notation: Notation) -> colorfull::Result<String> {
    let mut speller = Speller::for_mathematica(notation);
    if matches!(notation, Notation::FeynCalc | Notation::FormCalc) {
        return Ok(answer.symbolic().into());
    } else if answer.is_scalar() {
        return speller.spell(&answer.terms()[0].coefficient);
    }
    let rule = |term: &AnswerTerm| {
        Ok(format!("{} -> {}", quoted(&term.structure), speller.spell(&term.coefficient)?))
    };
    Ok(format!(
        "{{\n{}\n}}",
        answer.terms().iter().map(rule).collect::<colorfull::Result<Vec<_>>>()?.join(",\n")
    ))
}

/// Writes one answer, or a list of them.
pub struct AnswerWriter {
    pub sink: Sink,
    format: Format,
    program: FormProgram,
    /// The values for npy, whose header needs their number.
    numbers: Vec<Complex64>,
    is_list: bool,
}

impl AnswerWriter {
    pub fn new(sink: Sink, format: Format) -> Self {
        Self { sink, format, program: FormProgram::default(), numbers: Vec::new(), is_list: false }
    }

    pub fn put(&mut self, heading: &Heading, answer: &Spelled) -> Outcome {
        self.is_list = !heading.is_only;
        let (is_first, name) = (heading.number == 0, heading.name.filter(|_| self.is_list));
        let text = match (self.format, &answer.texts[..]) {
            (Format::Colorfull, texts) => {
                let equals = if answer.is_scalar || self.is_list { " = " } else { "\n= " };
                Vec::from_iter(name.into_iter().chain(texts.iter().map(String::as_str))).join(equals) + "\n"
            }
            (Format::Form, [text]) => self.program.define(heading, text, &answer.indices),
            (Format::Json, [members]) if self.is_list => {
                let name = name.map(|name| format!("\"name\": {}, ", quoted(name))).unwrap_or_default();
                format!("{}{{{name}{members}}}", if is_first { "[\n" } else { ",\n" })
            }
            (Format::Json, [members]) => format!("{{{members}}}\n"),
            (Format::Mathematica, [text]) if self.is_list => {
                let name = name.map(|name| quoted(name) + " -> ").unwrap_or_default();
                format!("{}{name}{text}", if is_first { "{\n" } else { ",\n" })
            }
            (Format::Mathematica, [text]) => format!("{text}\n"),
            (Format::Csv, lines) if self.is_list => {
                let name =
                    name.map_or_else(|| (heading.number + 1).to_string(), |name| csv_cell(name.into()));
                let header = if is_first { "expression,structure,polynomial,value,re,im\n" } else { "" };
                String::from(header) + &String::from_iter(lines.iter().map(|line| format!("{name},{line}\n")))
            }
            (Format::Csv, [line]) if answer.is_scalar => format!("polynomial,value,re,im\n{}\n", &line[1..]),
            (Format::Csv, lines) => format!("structure,polynomial,value,re,im\n{}\n", lines.join("\n")),
            _ => {
                let Some(number) = answer.number else {
                    return usage("the result has free indices, so it cannot be written as npy");
                };
                self.numbers.push(number);
                return Ok(());
            }
        };
        self.sink.put(text)
    }

    pub fn finish(mut self) -> Outcome {
        match self.format {
            Format::Json if self.is_list => self.sink.put("\n]\n")?,
            Format::Mathematica if self.is_list => self.sink.put("\n}\n")?,
            Format::Npy => {
                self.sink.start_npy::<Complex64>(&[self.numbers.len()][..usize::from(self.is_list)])?;
                self.sink.put(bytemuck::cast_slice(&self.numbers))?;
            }
            _ => {}
        }
        self.sink.finish()
    }
}
