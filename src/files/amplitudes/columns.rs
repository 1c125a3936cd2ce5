//! Chooses the columns of a table that hold the amplitudes.

use super::cells::{Content, width};
use super::names::{Key, Name, Part, count_up};
use crate::notation::decoded::shortened;

#[derive(Default)]
pub(super) struct Columns {
    /// The amplitude's columns in the order of its components, with each imaginary part after its real part.
    pub(super) chosen: Vec<usize>,
    /// Whether there are real and imaginary parts, if the header tells.
    pub(super) has_parts: Option<bool>,
    /// The colour structure of each component, if the header gives them.
    pub(super) labels: Vec<String>,
}

const CURE: &str = "name the amplitude's columns a1, a2, ... or re1, im1, ... or by the vectors of the basis, or \
    put ## before a title";

impl Columns {
    /// The columns from the first number to the last. Text around them is left out, unless an amplitude with `size`
    /// components takes the whole row, which makes that text a damaged number.
    pub(super) fn without_header(row: &[Content], size: usize) -> Self {
        let mut chosen = Vec::from_iter(0..width(row));
        if chosen.len() != size && chosen.len() != size.saturating_mul(2) {
            let first = row.iter().position(|content| content.is_numeric());
            let last = row.iter().rposition(|content| content.is_numeric());
            chosen.retain(|&column| (first..=last).contains(&Some(column)) && row[column] != Content::Empty);
        }
        Self { chosen, ..Self::default() }
    }

    /// The columns that a header names as the `size` components. `row` is what the first row holds.
    pub(super) fn from_header(header: &[String], row: &[Content], size: usize) -> Result<Self, String> {
        let names = Vec::from_iter(header.iter().map(|name| Name::new(name)));
        let listed = |columns: &[usize]| {
            shortened(&Vec::from_iter(columns.iter().map(|&at| &*header[at])).join(", ")).into_owned()
        };
        // The clearest kind of name that occurs decides.
        let kinds: [fn(&Name) -> bool; 3] =
            [|name| name.is_structure(), |name| name.part.is_some(), |name| name.is_amplitude()];
        let Some(is_named) = kinds.into_iter().find(|kind| names.iter().any(kind)) else {
            return Err(format!(
                "this line is taken for the header, and none of its names means a component: {CURE}"
            ));
        };
        let (mut named, mut others): (Vec<_>, Vec<_>) =
            (0..names.len()).partition(|&at| is_named(&names[at]));
        named.sort_by_key(|&column| &names[column].key);
        let (first, has_parts) = (&names[named[0]], named.iter().any(|&column| names[column].part.is_some()));
        let (imaginary, real): (Vec<_>, Vec<_>) =
            named.iter().partition(|&&at| names[at].part == Some(Part::Imaginary));
        let keys =
            |columns: &[usize]| Vec::from_iter(columns.iter().map(|&column| names[column].key.clone()));
        if has_parts && keys(&real) != keys(&imaginary) {
            return Err(format!("the real and imaginary parts in the header do not pair up: {CURE}"));
        }

        // `re,im,re,im` keeps the order in which it stands, and a single `re,im` may run down the table.
        let is_repeated =
            matches!(first.key, Key::Word(_)) && real.iter().all(|&at| names[at].key == first.key);
        if !(first.is_structure() || is_repeated || count_up(keys(&real))) {
            return Err(format!("the names {} do not say which vectors they mean: {CURE}", listed(&real)));
        }
        // Pandas and R make up these names, which do not tell whether the numbers are parts.
        let is_made_up = !has_parts && first.is_numbered() && matches!(first.stem(), "" | "V");
        if !(real.len() == size || is_made_up || (is_repeated && real.len() == 1)) {
            return Err(format!("the header names {} components, but there must be {size}", real.len()));
        }

        // Other columns of numbers are skipped, unless they could be the amplitude or its imaginary parts.
        // In `a1,p1,a2,p2` a letter is no description: it may be a phase.
        let is_letter_among = |at: usize| names[at].stem().len() == 1 && at > named[0];
        others.retain(|&at| {
            row.get(at) == Some(&Content::Number) && (!names[at].is_description() || is_letter_among(at))
        });
        if (!has_parts && others.len() >= real.len()) || others.iter().any(|&at| names[at].part.is_some()) {
            let remove = "remove them, or name real and imaginary parts re1, im1, ...";
            let cure = if is_repeated { CURE } else { remove };
            return Err(format!("the columns {} may belong to the amplitude: {cure}", listed(&others)));
        }

        let labels =
            real.iter().filter(|_| first.is_structure()).map(|&at| names[at].stem().into()).collect();
        let pairs = real.iter().zip(&imaginary).flat_map(|(&re, &im)| [re, im]);
        let chosen = if has_parts { pairs.collect() } else { real };
        Ok(Self { chosen, has_parts: Some(has_parts).filter(|_| !is_made_up), labels })
    }
}
