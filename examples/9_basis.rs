//! From a Feynman diagram of gg → tt̄ to its colour sum. Run it with `cargo run --example 9_basis`.

use colorfull::{Basis, ColorFactor, ColorSum, Entries, FactorRequest, Outside, Reading, Request, Values};

fn main() -> colorfull::Result<()> {
    // The top pair is the partons 1 and 2, and the gluons are 3 and 4.
    let (diagram, qcd) = ("f(3,4,a)*T(a,1,2)", Values::default());
    let square = ColorFactor::scalar_product(diagram, diagram, &FactorRequest::default())?;
    println!("square: {}", square.answer(square.notation().into(), &qcd)?);

    let basis = Basis::trace(1, 2, Some(0))?;
    let v = basis.decompose(diagram, &Reading::default(), &Request::default())?.into_numbers()?;
    for (index, component) in v.iter().enumerate() {
        println!("{} has the component {component}", basis.vector(index)?);
    }
    println!("colour sum: {:.3}", ColorSum::new(&basis, &qcd)?.square(&v)?);

    let matrix = basis.matrix(&Entries::Factorised.into())?;
    println!(
        "first row of the matrix: {}",
        matrix.map_exact(0..1, |entry| Ok(entry.to_string()))?.row(0).join(", ")
    );

    // A gluon between the top quarks leads out of the tree-level basis, so the request must say what to do.
    let request = Request { outside: Outside::Project, ..Request::default() };
    println!("gamma, projected: {:.4?}", basis.gamma(1, 2, &request)?.to_real()?.entries());
    Ok(())
}
