//! Colour factors in invariants and in other groups than SU(N).

use std::sync::LazyLock;

use super::names::Reading;
use super::names::{
    ColorFactor, Complex64, Exact, ExactParameters, Expression, FactorRequest, GaugeGroup, Notation, Tensor,
};
use proptest::prelude::*;

use super::explicit_groups::{Generators, Sparse};
use super::samples::{assert_close, seeded};

static GROUPS: LazyLock<[(GaugeGroup, Generators); 5]> = LazyLock::new(|| {
    [
        ("SU(4)", Generators::unitary(4)),
        ("SO(5)", Generators::orthogonal(5)),
        ("SO(6)", Generators::orthogonal(6)),
        ("Sp(4)", Generators::symplectic(4)),
        ("G2", Generators::g2()),
    ]
    .map(|(name, generators)| (group(name), generators))
});
const FAMILIES: [&str; 4] = ["SU(N)", "SO(N)", "Sp(N)", "G2"];

fn group(name: &str) -> GaugeGroup {
    name.parse().unwrap()
}

fn half() -> Exact {
    ExactParameters::default().tr()
}

fn attempt(text: &str, notation: Option<Notation>, group: GaugeGroup) -> colorfull::Result<Tensor> {
    Expression::read(text, &Reading { group, ..Reading::from(notation) })?.contract()
}

#[track_caller]
fn contracted(text: &str, group: GaugeGroup) -> Tensor {
    attempt(text, None, group).unwrap_or_else(|error| panic!("{text} in {group}: {error}"))
}

#[track_caller]
fn in_casimirs(text: &str) -> String {
    let factor =
        ColorFactor::evaluate(text, &FactorRequest { casimirs: true, ..FactorRequest::default() }).unwrap();
    factor.text(factor.notation().into()).unwrap()
}

/// A graph of up to so many vertices, with a quark loop or line for each length, and f's. `ends` has the quark indices
/// of the first lines. No vertex is joined to itself, and no two are joined twice.
fn graph(
    vertices: std::ops::RangeInclusive<usize>,
    ends: &'static [&str],
    free: &'static [&str],
) -> impl Strategy<Value = String> {
    let lengths = prop::collection::vec(3..=8_usize, ends.len()..=3);
    let shapes = (vertices, lengths).prop_filter_map("the lines must fit", |(vertices, lengths)| {
        let constants = vertices.checked_sub(lengths.iter().sum())?;
        Some((lengths, constants))
    });
    let wired = shapes.prop_flat_map(move |(lengths, constants)| {
        let on_lines: usize = lengths.iter().sum();
        let constants = constants - (on_lines + constants + free.len()) % 2 * constants.min(1);
        let summed =
            (0..(on_lines + 3 * constants).saturating_sub(free.len()).div_ceil(2)).map(|at| format!("g{at}"));
        let legs = Vec::from_iter(
            summed.flat_map(|name| [name.clone(), name]).chain(free.iter().map(|name| name.to_string())),
        );
        (Just(lengths), Just(legs).prop_shuffle())
    });
    wired.prop_filter_map("the graph must be simple", move |(lengths, legs)| {
        let (mut rest, mut factors) = (&legs[..], Vec::new());
        for (line, length) in lengths.into_iter().enumerate() {
            let gluons = rest.split_off(..length)?.join(",");
            factors.push(
                ends.get(line).map_or_else(|| format!("Tr({gluons})"), |ends| format!("T({gluons},{ends})")),
            );
        }
        let (constants, []) = rest.as_chunks::<3>() else { return None };
        let shared = |a: &[String; 3], b: &[String; 3]| a.iter().filter(|index| b.contains(index)).count();
        let is_simple = |(at, own): (usize, &[String; 3])| {
            own[0] != own[1]
                && own[1] != own[2]
                && own[0] != own[2]
                && constants[..at].iter().all(|other| shared(own, other) < 2)
        };
        factors.extend(constants.iter().map(|own| format!("f({})", own.join(","))));
        (constants.iter().enumerate().all(is_simple) && !factors.is_empty()).then(|| factors.join("*"))
    })
}

/// With the invariants' values from the matrices.
fn value_by_matrices(polynomial: &Exact, generators: &Generators) -> Complex64 {
    let mut text = Notation::Ufo.spell(polynomial).unwrap();
    for symbol in polynomial.symbols() {
        text = text.replace(symbol, &format!("({:?})", generators.invariant(symbol)));
    }
    let number =
        Expression::read(&text.replace("TR", &generators.tr.to_string()), &Some(Notation::Ufo).into());
    number.unwrap().contract().unwrap().scalar().unwrap().to_number().unwrap()
}

/// Both through the invariants and in the group itself.
fn compare_with_matrices(text: &str) {
    let general = contracted(text, GaugeGroup::ANY);
    for (group, generators) in &*GROUPS {
        let expected = generators.contract(text);
        for tensor in [&general, &contracted(text, *group)] {
            let answer = tensor.values_in(Notation::Ufo.into(), *group, &half()).unwrap();
            let terms = answer.iter().filter(|term| !term.value.is_zero());
            let terms = terms
                .map(|term| generators.contract(&term.structure).scaled(-term.value.to_number().unwrap()));
            let (error, size) =
                (Sparse::largest_in(terms.chain([expected.clone()])), Sparse::largest_in([expected.clone()]));
            assert!(error < 1e-9 * (1.0 + size), "{text} in {group} is not {answer:?}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn closed_graphs_equal_explicit_generators(text in graph(6..=10, &[], &[])) {
        compare_with_matrices(&text);
        let (general, sextet) = (contracted(&text, GaugeGroup::ANY).scalar()?, Generators::sextet());
        for generators in GROUPS.iter().map(|own| &own.1).chain([&sextet]) {
            assert_close(value_by_matrices(&general, generators), generators.contract(&text).number());
        }
        let with_sextets = text.split('*').enumerate().map(|(at, factor)| match factor.strip_prefix("Tr(") {
            Some(gluons) => format!("T6({},m{at},m{at})", gluons.trim_end_matches(')')),
            None => factor.into(),
        });
        let direct = contracted(&Vec::from_iter(with_sextets).join("*"), group("SU(3)")).scalar()?;
        assert_close(group("SU(3)").value(&direct, &half())?.to_number()?, sextet.contract(&text).number());
    }

    #[test]
    fn the_invariants_equal_the_fierz_identities(text in graph(11..=16, &[], &[])) {
        let general = contracted(&text, GaugeGroup::ANY).scalar()?;
        for family in FAMILIES.map(group) {
            prop_assert!(family.specialise(&general)?.equals(&contracted(&text, family).scalar()?)?, "{text} in {family}");
        }
    }

    #[test]
    fn open_graphs_equal_explicit_generators(text in prop_oneof![
        graph(4..=7, &["i,j"], &[]),
        graph(4..=7, &["i,j"], &["a"]),
        graph(4..=6, &["i,j"], &["a", "b"]),
        graph(6..=7, &["i,j", "k,l"], &[]),
        graph(4..=7, &[], &["a", "b", "c"]),
        graph(4..=6, &[], &["a", "b", "c", "e"]),
    ]) {
        compare_with_matrices(&text);
    }

    #[test]
    fn an_answer_reads_back_in_each_notation(text in prop_oneof![
        graph(8..=14, &[], &[]),
        graph(4..=9, &["i,j"], &["a"]),
        graph(4..=7, &[], &["a", "b", "c", "e"]),
    ]) {
        let tensor = contracted(&text, GaugeGroup::ANY);
        for notation in [Notation::Ufo, Notation::FeynCalc, Notation::FormCalc, Notation::Form] {
            let answer = tensor.spell(notation.into())?;
            let again = attempt(&answer, Some(notation), GaugeGroup::ANY)?;
            // Two deltas side by side do not show that they are the gluons'.
            prop_assert!(again.spell(notation.into())? == answer || !again.lone.is_empty(), "{answer}");
        }
    }
}

#[test]
fn five_loops_with_four_free_indices_equal_the_fierz_identities() {
    let gluons = "f(h,m,n)*f(p,q,c)*f(m,u,q)*f(w,h,x)*f(p,y,e)*f(y,x,v)";
    for line in ["Tr(a,n,b,u,v,w)", "T(n,u,v,w,z,z,i,j)"] {
        let text = format!("{line}*{gluons}");
        let difference = format!("{text} - ({})", in_casimirs(&text));
        for family in FAMILIES[..2].iter().map(|name| group(name)) {
            assert_eq!(
                contracted(&difference, family).spell(Notation::Ufo.into()).unwrap(),
                "0",
                "{text} in {family}"
            );
        }
    }
}

#[test]
fn the_sextic_invariant_of_g2_equals_explicit_generators() {
    let (g2, generators) = &GROUPS[4];
    for text in ["Tr(a,b,c,e,g,h)*Tr(a,c,g,b,h,e)", "Tr(a,b,c,e,g,h,m,a,b,c,e,g,h,m)"] {
        let found = g2.value(&contracted(text, *g2).scalar().unwrap(), &half()).unwrap();
        assert_close(found.to_number().unwrap(), generators.contract(text).number());
    }
}

#[test]
fn the_quartic_invariants_have_their_published_values() {
    let unitary = ["(Nc^4 - 6*Nc^2 + 18)/(96*Nc^2)", "Nc*(Nc^2 + 6)/48", "Nc^2*(Nc^2 + 36)/24"];
    let orthogonal = [
        "(Nc^2 - Nc + 4)/384",
        "(Nc - 2)*(Nc^2 - 7*Nc + 22)/384",
        "(Nc - 2)*(Nc^3 - 15*Nc^2 + 138*Nc - 296)/384",
    ];
    let symplectic = orthogonal.map(|own| own.replace('-', "+"));
    for (family, values) in FAMILIES.map(group).into_iter().zip([
        unitary.map(String::from),
        orthogonal.map(String::from),
        symplectic,
    ]) {
        for (reps, value) in ["R,R", "R,A", "A,A"].into_iter().zip(values) {
            let difference = contracted(&format!("d44({reps})/NA - {value}"), family).scalar().unwrap();
            assert!(family.value(&difference, &half()).unwrap().is_zero(), "d44({reps}) in {family}");
        }
    }
}

/// Each is rewritten by an identity or a relation, which must hold in every group.
#[test]
fn dependent_invariants_are_written_in_the_others() {
    for name in [
        "d66(A,A)",
        "dddff(R,R,A)",
        "dddff(A,R,R)",
        "dddff(R,A,A)",
        "dddff(A,A,A)",
        "d433(A,R,R)",
        "d633(R,R,R)",
        "d653(A,R,R)",
    ] {
        let answer = in_casimirs(name);
        assert!(!answer.contains(&name[..name.len().min(7)]), "{name} is {answer}");
        for family in FAMILIES.map(group) {
            assert!(contracted(&format!("{name} - ({answer})"), family).is_zero(), "{name} in {family}");
        }
    }
    for name in ["dddff(R,R,R)", "d644(A,R,R)", "d4444b(R,A,R,A)", "d5533x221120(R,R,R,R)"] {
        assert_eq!(in_casimirs(name), name);
    }
}

/// The right-hand sides are what FORM's color.h prints.
#[test]
fn answers_equal_those_of_color_h() {
    let heawood = (0..14)
        .map(|at| format!("f(r{at},r{},c{})", (at + 1) % 14, if at % 2 == 0 { at } else { (at + 9) % 14 }));
    for difference in [
        format!("-{} - (1/648*NA*cA^7 - 8/15*d444(cOlpA1,cOlpA2,cOlpA3)*cA + 16/9*d644(cOlpA1,cOlpA2,cOlpA3))", Vec::from_iter(heawood).join("*")),
        "Tr(a,b,c)*Tr(b,e,g)*Tr(e,h,k)*Tr(h,a,m)*Tr(c,g,k,m) - (1/192*NA*I2R^5*cA^3 + 1/4*d33(cOlpR1,cOlpR2)*I2R^3*cA^2 \
         + 1/3*d33(cOlpR1,cOlpR2)*d33(cOlpR3,cOlpR4)*NA^-1*I2R*cA + 1/16*d44(cOlpR1,cOlpA1)*I2R^4 \
         + 3/8*d433(cOlpR3,cOlpR1,cOlpR2)*I2R^2*cA + 1/2*d3333(cOlpR1,cOlpR2,cOlpR3,cOlpR4)*I2R*cA \
         + d43333a(cOlpR5,cOlpR2,cOlpR1,cOlpR4,cOlpR3))"
            .into(),
    ] {
        let tensor = attempt(&difference, Some(Notation::Form), GaugeGroup::ANY).unwrap();
        assert_eq!(tensor.spell(Notation::Form.into()).unwrap(), "0");
    }
}

#[test]
fn answers_have_the_form_that_one_would_write() {
    for (question, answer) in [
        ("T(b,a,b,i,j)", "(2*CF - CA)/2*T(a,i,j)"),
        ("T(a,c,b,c,i,j)", "(2*CF - CA)/2*T(a,b,i,j)"),
        ("T(b,a,i,j)", "T(a,b,i,j) - I*f(a,b,x1)*T(x1,i,j)"),
        ("Tr(a,b,c)", "I*TR/2*f(a,b,c) + TR/2*d(a,b,c)"),
        ("T(a,b,c,i,j)*dR(a,b,c)", "d33(R,R)/NR*Identity(i,j)"),
        ("Tr()*Tr(a,a) + CF*NR*NR", "2*NA*NR*TR"),
        ("f(a,b,x)*f(x,c,e) + f(b,c,x)*f(x,a,e) + f(c,a,x)*f(x,b,e)", "0"),
        ("[(1,2,3,2)] + CA/2 [(1,3)]", "CF [(1,3)]"),
        ("d44(R,A) [{1,2}] - NR CF d44(R,A)/(NA TR) [{1,2}]", "0"),
        ("d44[R,A] SUNF[a,b,c]", "d44[R,A]*SUNF[a,b,c]"),
    ] {
        assert_eq!(in_casimirs(question), answer);
    }
    let (_, warnings) = colorfull::with_warnings(|| contracted("T(x,y,i,j)*Tr(x,y,a)", GaugeGroup::ANY));
    assert!(warnings[0].to_string().contains("multiple of T"));
    let crossed = "T(a,i,j)*T(a,k,l) - TR/2*(Identity(i,l)*Identity(k,j) - Identity(i,k)*Identity(j,l))";
    assert!(contracted(crossed, group("SO(N)")).is_zero());
}

#[test]
fn an_invariant_has_the_value_of_its_traces() {
    for (invariant, traces) in [
        ("d33(F,R)", "0"),
        ("d33(R,F)", "0"),
        ("d288(A,R,R)", "2*TR*Nc*d88(R,R)"),
        ("d462(R,A,R)", "dR(a,b,c,e)*dA(a,b,c,e,x,x)*TR"),
        ("d642(R,A,R)", "dR(a,b,c,e,x,x)*dA(a,b,c,e)*TR"),
    ] {
        assert!(contracted(&format!("{invariant} - {traces}"), group("SU(N)")).is_zero(), "{invariant}");
    }
}

/// SO(6) is SU(4), and SO(5) is Sp(4), with half the normalisation.
#[test]
fn a_large_graph_has_one_value_in_equal_algebras() {
    let chord = |at: i32| at.min((at + [12, 7, -7][at as usize % 3]).rem_euclid(24));
    let cage =
        Vec::from_iter((0..24).map(|at| format!("f(r{at},r{},c{})", (at + 1) % 24, chord(at)))).join("*");
    let value = |name: &str, tr: &Exact| {
        group(name).value(&contracted(&cage, group(name)).scalar().unwrap(), tr).unwrap()
    };
    assert!(!value("SU(4)", &half()).is_zero());
    assert_eq!(value("SO(6)", &Exact::one()), value("SU(4)", &half()));
    assert_eq!(value("SO(5)", &Exact::one()), value("Sp(4)", &half()));
}

#[test]
fn what_a_group_lacks_is_refused() {
    let refusal = |text: &str, group| attempt(text, None, group).unwrap_err().to_string();
    for own in [GaugeGroup::ANY, group("SO(3)"), group("Sp(N)"), group("G2")] {
        assert!(refusal("Epsilon(i,j,k)*EpsilonBar(i,j,k)", own).contains("Epsilon is an epsilon tensor"));
        assert!(refusal("K6(m,i,j)*K6Bar(m,i,j)", own).contains("K6 has a sextet"));
        let tensor = contracted("T(a,i,j)", own);
        assert!(
            tensor.structures(&tensor.numbering()).is_err()
                && tensor.to_array(&ExactParameters::default()).is_err()
        );
    }
    assert!(refusal("Nc*Tr(a,a)", GaugeGroup::ANY).contains("has no Nc"));
    assert!(refusal("NcCF [(1,1)]", GaugeGroup::ANY).contains("has no Nc"));
    assert!(refusal("d45(R,A)", GaugeGroup::ANY).contains("no invariant"));
    let long =
        "dR(a,b,c,e,g,h,m,n,p)*Tr(a,b,c,e,g,h,m,n,p,q,r)*dR(q,r,s)*dR(s,t,u)*dR(t,u,v)*dR(v,w,x)*dR(w,x,y,y)";
    assert!(attempt(long, None, GaugeGroup::ANY).is_ok());
    let ten = "Tr(a,b,c,e,g,h,m,n,p,q)*dR(a,b,c,e,g,h,m,n,x)*dR(p,q,x)";
    assert!(refusal(ten, GaugeGroup::ANY).contains("does not reduce"));
    assert!(refusal("Tr(1,2,3,4,5,6,7,8,9,10)^2", GaugeGroup::ANY).contains("product of 10 generators"));
    for text in ["Tr(1,2,3,4,5,6,7,8)", "T(1,2,3,4,5,6,7,i,j)"] {
        assert!(refusal(text, GaugeGroup::ANY).contains("7 free gluons"));
    }
    assert!(refusal("1/(CF - CA/2)", GaugeGroup::ANY).contains("must be one term"));
    assert!(refusal("sqrt(CF)", GaugeGroup::ANY).contains("a root must be of a positive number"));
    assert!(refusal("T(a,i,j)*T(a,i,j)", GaugeGroup::ANY).contains("except in SO(N)"));
    assert_eq!([group("USp(4)"), group("G_2"), group("g(2)")], [group("Sp(4)"), group("G2"), group("G2")]);
    for name in ["Sp(0)", "Sp(5)", "SO(2)", "SU(1)", "E8", "SO", ""] {
        assert!(name.parse::<GaugeGroup>().is_err(), "{name}");
    }
    let orthogonal = contracted("Tr(a,a)", group("SO(7)"));
    assert!(orthogonal.values(Notation::Ufo.into(), &ExactParameters::default()).is_err());
    assert!(orthogonal.values_in(Notation::Ufo.into(), group("SU(7)"), &half()).is_err());
}
