//! The `eval` and `product` commands.

use colorfull::{ColorFactor, Expressions, FactorRequest, GaugeGroup, Heading, Values};

use crate::answers::{AnswerWriter, Spelled};
use crate::arguments::{ExpressionOptions, Format, expression_source};
use crate::output::{LateBar, Sink, warn_of_unused};
use crate::{Outcome, usage};

/// What is to be worked out.
pub enum Question<'a> {
    Value { text: &'a str, each: bool },
    Product { bra: &'a str, ket: &'a str },
}

pub fn print(question: Question, options: &ExpressionOptions) -> Outcome {
    let format = options.output.format();
    let (mut writer, bar) = (AnswerWriter::new(Sink::open(&options.output)?, format), LateBar::new());
    let values = Values { group: options.group, ..options.values.get() };
    let (reading, truncation, report) =
        (options.text.reading(&values)?, options.limit.truncation()?, |done| bar.show(Some(done), 0));
    let request =
        FactorRequest { reading, values, casimirs: options.casimirs, truncation, progress: Some(&report) };
    let (spell, scrolls) =
        (|factor| Spelled::new(&factor, format, options.traces), writer.sink.is_terminal());
    let mut take = |heading: &Heading, answer: &Spelled| {
        if heading.is_only {
            bar.clear();
        } else if !scrolls {
            bar.show(heading.done, heading.number);
        }
        if heading.number == 0 {
            warn_of_unused_values(options, answer.has_value);
        }
        writer.put(heading, answer)
    };
    match question {
        Question::Product { bra: "-", ket: "-" } => {
            usage("only one of the two expressions can come from standard input")
        }
        Question::Product { bra, ket } => {
            let product =
                ColorFactor::scalar_product(expression_source(bra), expression_source(ket), &request)?;
            take(&Heading::of_only(product.notation()), &spell(product)?)
        }
        Question::Value { text, each } => ColorFactor::evaluate_each(
            Expressions { source: expression_source(text), each },
            &request,
            spell,
            take,
        ),
    }?;
    writer.finish()
}

fn warn_of_unused_values(options: &ExpressionOptions, has_value: bool) {
    if matches!(options.output.format(), Format::Mathematica | Format::Form) {
        let [nc, tr] = options.values.given();
        let name = if options.casimirs { "--group" } else { "the N of --group" };
        let is_lost =
            |group: GaugeGroup| options.casimirs || (group.nc().is_some() && group != GaugeGroup::G2);
        let unused = [nc, tr, (name, options.group.is_some_and(is_lost))];
        warn_of_unused(unused, "in this format, which has only the answer for every value: use another");
    } else if !has_value {
        warn_of_unused(options.values.given(), "on an answer in Casimirs: add --group for a value");
    }
}
