//! The `eval` and `product` commands.

use colorfull::text::Format as _;
use colorfull::{Amplitude, Complex64, Error, Polynomial, Structure};
use indexmap::IndexMap;
use num_traits::{ToPrimitive, Zero};

use crate::arguments::{ExpressionOptions, Format};
use crate::exact::{Exact, split};
use crate::factorise::{Expanded, decimal};
use crate::notation::{self, sum, times};
use crate::output::{Sink, npy};
use crate::rational::rational;
use crate::{Outcome, usage};

/// The most contractions that are made to keep fractions apart.
const MAX_PARTS: usize = 10_000;

/// A polynomial, ready to be shown.
struct Shown {
    factorised: String,
    /// The value as a fraction, or in decimals if anything was rounded.
    value: String,
    number: Complex64,
}

impl Shown {
    fn new(polynomial: &Exact, options: &ExpressionOptions) -> Outcome<Self> {
        // This refuses a pole, before exact arithmetic would divide by zero.
        let uncertainty = polynomial.uncertainty(&options.group.parameters()?)?;
        let parts = polynomial.expanded()?;
        let (nc, tr) = (rational(options.group.nc), rational(options.group.tr));
        let values = [parts[0].value(&nc.0, &tr.0)?, parts[1].value(&nc.0, &tr.0)?];
        let [re, im] = values.each_ref().map(|value| value.to_f64().unwrap_or_default());
        let number = Complex64::new(re, im);
        if !number.is_finite() {
            return Err(Error::TooLarge("the value is beyond the range of a double".into()).into());
        }
        if !number.is_zero() && uncertainty > (1e-6 * number.norm()).max(1e-9) {
            let cause =
                format!("the value is lost in the rounding of terms that cancel, which is {uncertainty:.0e}");
            return Err(Error::TooLarge(cause).into());
        }
        let digits = values.map(|value| match polynomial.is_exact() && nc.1 && tr.1 {
            _ if value.is_zero() => None,
            true => Some(value.to_string()),
            false => value.to_f64().map(decimal),
        });
        let text = if polynomial.is_exact() { Expanded::factorised } else { Expanded::in_decimals };
        Ok(Self { factorised: complex(parts.each_ref().map(text)), value: complex(digits), number })
    }

    fn json(&self) -> String {
        let Self { factorised, value, number } = self;
        format!(
            "\"polynomial\": \"{factorised}\", \"value\": \"{value}\", \"re\": {:?}, \"im\": {:?}",
            number.re, number.im
        )
    }

    fn csv(&self) -> String {
        format!("{},{},{:?},{:?}\n", self.factorised, self.value, self.number.re, self.number.im)
    }
}

/// Joins a real and an imaginary part. The unit goes in front, since all after a '/' divides.
fn complex([re, im]: [Option<String>; 2]) -> String {
    let im = im.map(|im| {
        let (sign, size) = im.strip_prefix('-').map_or(("", &*im), |size| ("-", size));
        let (number, rest) = size.split_at(size.find([' ', '/']).unwrap_or(size.len()));
        if number.parse::<f64>().is_ok() {
            format!("{sign}{}{rest}", times(number, " ", "I"))
        } else {
            format!("{sign}I {size}")
        }
    });
    sum(re.into_iter().chain(im))
}

pub fn evaluate(expression: &str, options: &ExpressionOptions) -> Outcome {
    let sink = Sink::open(&options.output)?;
    let amplitude = if is_polynomial(expression) {
        polynomial(expression)?.into()
    } else {
        Amplitude::from_text_strictly(expression)?
    };
    amplitude.legs()?;
    let (mut scalar, mut terms) = (Exact::default(), IndexMap::<String, (Structure, Exact)>::new());
    for (weight, mut part) in split(amplitude, MAX_PARTS)? {
        part.contract()?;
        part.normal_order();
        scalar.add(&weight, part.scalar())?;
        for term in part.terms() {
            let entry =
                terms.entry(notation::lines(term)).or_insert_with(|| (term.clone(), Exact::default()));
            entry.1.add(&weight, term.factor())?;
        }
    }
    terms.sort_by(|_, a, _, b| a.0.compare(&b.0));
    print(sink, scalar, terms.into_iter().map(|(lines, (_, factor))| (lines, factor)).collect(), options)
}

/// Whether all square brackets are those of square roots.
fn is_polynomial(expression: &str) -> bool {
    expression.matches('[').count() == expression.matches("qrt[").count()
}

/// Outside square brackets "(1,2)" would be a complex number, which is hardly what is meant.
fn polynomial(expression: &str) -> Outcome<Polynomial> {
    if expression.contains(',') || expression.trim().is_empty() {
        expression.parse::<Amplitude>()?;
    }
    Ok(Polynomial::from_text_strictly(expression)?)
}

pub fn product(bra: &str, ket: &str, options: &ExpressionOptions) -> Outcome {
    let sink = Sink::open(&options.output)?;
    let parts = |text| split(Amplitude::from_text_strictly(text)?, MAX_PARTS.isqrt());
    let (bras, kets, mut total) = (parts(bra)?, parts(ket)?, Exact::default());
    for (bra, ket) in bras.iter().flat_map(|bra| kets.iter().map(move |ket| (bra, ket))) {
        total.add(&bra.0.conjugate_times(&ket.0), &bra.1.scalar_product(&ket.1)?)?;
    }
    print(sink, total, Vec::new(), options)
}

fn print(
    mut sink: Sink,
    mut scalar: Exact,
    mut terms: Vec<(String, Exact)>,
    options: &ExpressionOptions,
) -> Outcome {
    if let Some(limit) = options.limit.get() {
        let mut sums = Vec::from_iter(terms.iter_mut().map(|term| &mut term.1).chain([&mut scalar]));
        Exact::keep_leading(&mut sums, limit)?;
    }
    let shown = terms.into_iter().map(|(lines, factor)| Ok((lines, Shown::new(&factor, options)?)));
    let mut terms = shown.collect::<Outcome<Vec<_>>>()?;
    terms.retain(|term| term.1.factorised != "0");

    let format = options.output.format();
    if format == Format::Npy && !terms.is_empty() {
        return usage("the result has free indices, so it cannot be written as npy");
    }
    if terms.is_empty() {
        let scalar = Shown::new(&scalar, options)?;
        match format {
            Format::Colorfull => sink.put(format!("{} = {}\n", scalar.factorised, scalar.value))?,
            Format::Mathematica => sink.put(for_mathematica(&scalar.factorised) + "\n")?,
            Format::Json => sink.put(format!("{{{}}}\n", scalar.json()))?,
            Format::Csv => sink.put(format!("polynomial,value,re,im\n{}", scalar.csv()))?,
            Format::Npy => {
                sink.start_npy(npy::COMPLEX, &[])?;
                sink.put(bytemuck::bytes_of(&scalar.number))?;
            }
        }
    } else {
        sink.put(tensor(&terms, format))?;
    }
    sink.finish()
}

fn for_mathematica(polynomial: &str) -> String {
    polynomial.replace('e', "*^")
}

/// A result that has free indices.
fn tensor(terms: &[(String, Shown)], format: Format) -> String {
    let each = |text: &dyn Fn(&str, &Shown) -> String| {
        Vec::from_iter(terms.iter().map(|(lines, shown)| text(lines, shown)))
    };
    let term = |factor: &str, lines: &str| {
        let is_sum = factor.contains('I') && (factor.contains(" + ") || factor.contains(" - "));
        times(&if is_sum { format!("({factor})") } else { factor.into() }, " ", lines)
    };
    match format {
        Format::Json => {
            let objects = each(&|lines, shown| format!("{{\"structure\": \"{lines}\", {}}}", shown.json()));
            format!("{{\"terms\": [\n{}\n]}}\n", objects.join(",\n"))
        }
        Format::Csv => {
            "structure,polynomial,value,re,im\n".to_string()
                + &each(&|lines, shown| format!("\"{lines}\",{}", shown.csv())).concat()
        }
        Format::Mathematica => {
            format!(
                "{{\n{}\n}}\n",
                each(&|lines, shown| format!("\"{lines}\" -> {}", for_mathematica(&shown.factorised)))
                    .join(",\n")
            )
        }
        _ => {
            let symbolic = sum(each(&|lines, shown| term(&shown.factorised, lines)));
            format!("{symbolic}\n= {}\n", sum(each(&|lines, shown| term(&shown.value, lines))))
        }
    }
}
