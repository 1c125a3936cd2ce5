//! Colour factors.

use num_complex::Complex64;

use super::each::{Expressions, Heading, Task};
use super::request::{Values, without_group};
use crate::algebra::{
    Contractor, Exact, ExactParameters, Expression, GaugeGroup, GivenValues, IndexKind, Tensor, Truncation,
};
use crate::classic::LargeNc;
use crate::error::{Error, Result};
use crate::files::Source;
use crate::notation::{Answer, AnswerTerm, NamedTensor, Notation, Reading, Spelling};

/// The options for a colour factor. The default is SU(N), to all orders.
#[derive(Clone, Default)]
pub struct FactorRequest<'a> {
    /// The notation of the text, and its symbols.
    pub reading: Reading,
    /// The gauge group, and the defaults for [`ColorFactor::values`]. A sum that mixes powers of TR takes its value from
    /// here.
    pub values: Values,
    /// Whether the answer is to hold for any simple group and any representation of the quarks.
    pub casimirs: bool,
    /// What is kept at large Nc, if not all.
    pub truncation: Option<Truncation>,
    /// It is often told what fraction of the work is done.
    pub progress: Option<&'a dyn Fn(f64)>,
}

/// An expression whose summed indices have been contracted.
///
/// ```
/// use colorfull::{ColorFactor, FactorRequest, Values};
///
/// let triangle = ColorFactor::evaluate("f(a,d,e)*f(b,e,g)*f(c,g,d)", &FactorRequest::default())?;
/// let answer = triangle.answer(triangle.notation().into(), &Values::default())?;
/// assert_eq!((answer.symbolic(), answer.value()), ("TR*Nc*f(a,b,c)", Some("3/2*f(a,b,c)")));
/// # Ok::<(), colorfull::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct ColorFactor {
    tensor: Tensor,
    notation: Notation,
    /// Those of the request. Their group is [`GaugeGroup::ANY`] for an answer in Casimirs that has no other.
    defaults: Values,
}

pub(super) fn read_expression(source: Source, reading: &Reading) -> Result<(Expression, Notation)> {
    Expression::parse(&source.bytes()?, source.name(), reading)
}

/// A request once its options have been checked.
struct Job {
    reading: Reading,
    defaults: Values,
    parameters: ExactParameters,
    truncation: Option<Truncation>,
}

impl Job {
    fn new(FactorRequest { reading, values, casimirs, truncation, .. }: &FactorRequest) -> Result<Self> {
        let tr = values.tr.as_ref().or(reading.tr.as_ref());
        let (parameters, any) = (values.parameters(tr)?, casimirs.then_some(GaugeGroup::ANY));
        let defaults = Values { nc: values.nc.clone(), tr: tr.cloned(), group: values.group.or(any) };
        let group = any.or(values.group_or(any)?).unwrap_or_default();
        truncation.map_or(Ok(()), |_| group.require_unitary("the limit of large Nc"))?;
        Ok(Self {
            reading: Reading { group, tr: tr.cloned(), ..reading.clone() },
            defaults,
            parameters,
            truncation: *truncation,
        })
    }

    /// The task's expression contracted, or its scalar product with `bra`.
    fn factor(
        &self,
        bra: Option<&Expression>,
        Task { expression, notation, contracted, progress }: Task,
    ) -> Result<ColorFactor> {
        for expression in bra.into_iter().chain([&expression]) {
            expression.builder.three_colours.check(&self.parameters)?;
        }
        let mut report = |done| {
            progress.inspect(|progress| progress(done));
            Ok(())
        };
        let keeps_cf = self.truncation == Some(Truncation::Leading(LargeNc::FullCf));
        let mut contractor = Contractor {
            keeps_cf,
            progress: Some(&mut report),
            contracted: contracted.map(|contracted| &mut *contracted),
        };
        let mut tensor = match bra {
            Some(bra) => contractor.scalar_product(bra, &expression)?,
            None => contractor.contract(&expression)?,
        };
        self.truncation.map_or(Ok(()), |truncation| tensor.truncate(truncation, &self.parameters))?;
        let Values { nc, tr, group } = self.defaults.clone();
        let GivenValues { nc, tr } = tensor.given.joined(&GivenValues { nc, tr })?;
        Ok(ColorFactor { tensor, notation, defaults: Values { nc, tr, group } })
    }
}

impl ColorFactor {
    /// Sums every index that stands twice. The order of the factors makes no difference to the time that this takes.
    pub fn evaluate<'a>(expression: impl Into<Source<'a>>, request: &FactorRequest) -> Result<Self> {
        Self::new(None, expression.into(), request)
    }

    /// ⟨`bra`|`ket`⟩: the conjugate of the first expression times the second, which must have the same free indices.
    pub fn scalar_product<'a>(
        bra: impl Into<Source<'a>>,
        ket: impl Into<Source<'a>>,
        request: &FactorRequest,
    ) -> Result<Self> {
        Self::new(Some(bra.into()), ket.into(), request)
    }

    fn new(bra: Option<Source>, ket: Source, request: &FactorRequest) -> Result<Self> {
        let job = Job::new(request)?;
        let bra = bra
            .map(|bra| read_expression(bra, &Reading { conjugates: true, ..job.reading.clone() }))
            .transpose()?;
        let (expression, notation) = read_expression(ket, &job.reading)?;
        // A plain number has no notation of its own, and counts as ColorFull's.
        let notation =
            bra.as_ref().map(|bra| bra.1).filter(|&first| first != Notation::ColorFull).unwrap_or(notation);
        job.factor(
            bra.as_ref().map(|bra| &bra.0),
            Task { expression, notation, contracted: None, progress: request.progress },
        )
    }

    /// Evaluates each expression of a text on all threads, and hands what `convert` makes of it to `take`, in the order of
    /// the text. Equal products share one result.
    ///
    /// ```
    /// use colorfull::{ColorFactor, Expressions, FactorRequest};
    ///
    /// let program = Expressions { source: "Local A = f(a,b,c)^2; Local B = T(i,i,a,a);".into(), each: false };
    /// let mut lines = Vec::new();
    /// ColorFactor::evaluate_each(program, &FactorRequest::default(), |factor| factor.scalar(), |heading, value| {
    ///     lines.push(format!("{} = {value}", heading.name.unwrap()));
    ///     Ok::<_, colorfull::Error>(())
    /// })?;
    /// assert_eq!(lines, ["A = 2 TR Nc (Nc^2 - 1)", "B = TR (Nc^2 - 1)"]);
    /// # Ok::<(), colorfull::Error>(())
    /// ```
    pub fn evaluate_each<T: Send + Sync, E: From<Error>>(
        expressions: Expressions,
        request: &FactorRequest,
        convert: impl Fn(Self) -> Result<T> + Sync,
        take: impl FnMut(&Heading, &T) -> Result<(), E>,
    ) -> Result<(), E> {
        let job = Job::new(request)?;
        let work = |(): &mut (), task: Task| {
            let factor = job.factor(None, task)?;
            let bytes = 500 + 200 * factor.tensor.weight();
            Ok((convert(factor)?, bytes))
        };
        expressions.for_each((&job.reading, request.progress), || (), work, take)
    }

    /// The notation of the question, in which it is natural to give the answer.
    pub fn notation(&self) -> Notation {
        self.notation
    }

    /// The free indices: the numbers in ascending order, and then the names. The ends of a lone delta have no kind.
    pub fn indices(&self) -> impl ExactSizeIterator<Item = (String, Option<IndexKind>)> {
        self.tensor.indices(None).into_iter()
    }

    /// The same indices as a notation spells them. Where an integer is a fixed colour, a parton's number gets a letter.
    pub fn indices_in(&self, notation: Notation) -> Vec<(String, Option<IndexKind>)> {
        self.tensor.indices(Some(notation))
    }

    /// The result as a function of Nc and TR. It fails if there are free indices.
    pub fn scalar(&self) -> Result<Exact> {
        self.tensor.scalar()
    }

    /// The whole sum in Nc and TR, as a text that reads back.
    pub fn text(&self, spelling: Spelling) -> Result<String> {
        self.tensor.spell(spelling)
    }

    /// Each product of tensors, with its coefficient. A scalar has one product, which is empty.
    pub fn terms(&self, spelling: Spelling) -> Result<Vec<(String, Exact)>> {
        Ok(self.tensor.spelled(spelling)?.into_iter().map(|term| (term.0, term.1)).collect())
    }

    /// The same terms, each taken apart into its tensors. With `in_traces` there is neither f nor d.
    pub fn products(&self, in_traces: bool) -> Result<Vec<(Vec<NamedTensor>, Exact)>> {
        self.tensor.products(in_traces)
    }

    /// The whole sum for LaTeX's maths mode.
    pub fn to_latex(&self, in_traces: bool) -> Result<String> {
        self.tensor.to_latex(in_traces)
    }

    /// Each product of tensors, with its coefficient and that coefficient's value. What `values` leaves open is as in the
    /// request. An answer in Casimirs needs a group or an Nc from one of the two.
    pub fn values(&self, spelling: Spelling, values: &Values) -> Result<Vec<AnswerTerm>> {
        self.values_if_any(spelling, values)?.ok_or_else(without_group)
    }

    /// The whole sum as text, both in Nc and TR and with their [values](Self::values), if it has any.
    pub fn answer(&self, spelling: Spelling, values: &Values) -> Result<Answer> {
        let without_value =
            |(structure, value): (_, Exact)| AnswerTerm { structure, coefficient: value.clone(), value };
        let (terms, has_values) = match self.values_if_any(spelling, values)? {
            Some(terms) => (terms, true),
            None => (self.terms(spelling)?.into_iter().map(without_value).collect(), false),
        };
        Answer::new(terms, has_values, self.tensor.is_scalar(), spelling.notation)
    }

    /// The shape and the entries of its components for Gell-Mann's matrices, with the axes in the order of
    /// [`Self::indices`].
    pub fn to_array(&self, values: &Values) -> Result<(Vec<usize>, Vec<Complex64>)> {
        self.tensor.to_array(&self.completed(values).parameters(None)?)
    }

    fn completed(&self, values: &Values) -> Values {
        let (Values { nc, tr, group }, defaults) = (values.clone(), self.defaults.clone());
        Values { nc: nc.or(defaults.nc), tr: tr.or(defaults.tr), group: group.or(defaults.group) }
    }

    fn values_if_any(&self, spelling: Spelling, values: &Values) -> Result<Option<Vec<AnswerTerm>>> {
        let values = self.completed(values);
        let parameters = values.parameters(None)?;
        match values.group_or(None)? {
            None => self.tensor.values(spelling, &parameters).map(Some),
            Some(GaugeGroup::ANY) => Ok(None),
            Some(group) => self.tensor.values_in(spelling, group, &parameters.tr()).map(Some),
        }
    }
}
