//! The `eval` and `product` commands.

use colorfull::{Amplitude, Complex64, Polynomial};
use num_traits::{ToPrimitive, Zero};

use crate::arguments::{ExpressionOptions, Format};
use crate::factorise::{Exact, rational};
use crate::notation::{self, sum, times};
use crate::output::Sink;
use crate::{Outcome, usage};

/// A polynomial, ready to be shown.
struct Shown {
    factorised: String,
    /// The value as a fraction, or in decimals if the coefficients are too large to be exact.
    value: String,
    number: Complex64,
}

impl Shown {
    fn new(polynomial: &Polynomial, options: &ExpressionOptions) -> Outcome<Self> {
        // This refuses a pole, before exact arithmetic would divide by zero.
        options.group.parameters()?.evaluate(polynomial)?;
        let (parts, is_exact) = Exact::parts(polynomial)?;
        let (nc, tr) = (rational(options.group.nc), rational(options.group.tr));
        let values = parts.each_ref().map(|part| part.value(&nc, &tr));
        let [re, im] = values.each_ref().map(|value| value.to_f64().unwrap_or_default());
        let digits = values.map(|value| match is_exact {
            _ if value.is_zero() => None,
            true => Some(value.to_string()),
            false => Some(format!("{:e}", value.to_f64().unwrap_or_default())),
        });
        Ok(Self {
            factorised: complex(parts.map(|part| part.factorised())),
            value: complex(digits),
            number: Complex64::new(re, im),
        })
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
    let mut amplitude: Amplitude =
        if expression.contains('[') { expression.parse()? } else { polynomial(expression)?.into() };
    amplitude.legs()?;
    amplitude.contract()?;
    amplitude.normal_order();
    print(&amplitude, options)
}

/// Outside square brackets "(1,2)" would be a complex number, which is hardly what is meant.
fn polynomial(expression: &str) -> Outcome<Polynomial> {
    if expression.contains(',') || expression.trim().is_empty() {
        expression.parse::<Amplitude>()?;
    }
    Ok(expression.parse()?)
}

pub fn product(bra: &str, ket: &str, options: &ExpressionOptions) -> Outcome {
    print(&bra.parse::<Amplitude>()?.scalar_product(&ket.parse()?)?.into(), options)
}

fn print(amplitude: &Amplitude, options: &ExpressionOptions) -> Outcome {
    let mut factors = Vec::from_iter(amplitude.terms().iter().map(|term| term.factor().clone()));
    if factors.is_empty() {
        factors.push(amplitude.scalar().clone());
    }
    options.limit.get().map_or(Ok(()), |limit| limit.apply(&mut factors))?;
    let mut shown = factors.iter().map(|factor| Shown::new(factor, options)).collect::<Outcome<Vec<_>>>()?;
    let mut terms: Vec<_> =
        amplitude.terms().iter().map(notation::lines).zip(shown.drain(..amplitude.terms().len())).collect();
    terms.retain(|term| term.1.factorised != "0");

    let format = options.output.format();
    if format == Format::Npy && !terms.is_empty() {
        return usage("the result has free indices, so it cannot be written as npy");
    }
    let mut sink = Sink::open(&options.output)?;
    if terms.is_empty() {
        let scalar = shown.pop().map_or_else(|| Shown::new(&Polynomial::zero(), options), Ok)?;
        match format {
            Format::Colorfull => sink.put(format!("{} = {}\n", scalar.factorised, scalar.value))?,
            Format::Mathematica => sink.put(scalar.factorised + "\n")?,
            Format::Json => sink.put(format!("{{{}}}\n", scalar.json()))?,
            Format::Csv => sink.put(format!("polynomial,value,re,im\n{}", scalar.csv()))?,
            Format::Npy => {
                sink.start_npy::<Complex64>(&[])?;
                sink.put(bytemuck::bytes_of(&scalar.number))?;
            }
        }
    } else {
        sink.put(tensor(&terms, format))?;
    }
    sink.finish()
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
                each(&|lines, shown| format!("\"{lines}\" -> {}", shown.factorised)).join(",\n")
            )
        }
        _ => {
            let symbolic = sum(each(&|lines, shown| term(&shown.factorised, lines)));
            format!("{symbolic}\n= {}\n", sum(each(&|lines, shown| term(&shown.value, lines))))
        }
    }
}
