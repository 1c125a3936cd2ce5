//! Tells the titles and headers of a table from its data.

use super::cells::{Content, Delimiter, is_bare_integer};
use super::names;

/// The cells of a line, without the empty ones at its end.
pub(super) fn filled_cells(delimiter: Delimiter, line: &str) -> Vec<&str> {
    let mut cells = Vec::from_iter(delimiter.cells(line));
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    cells
}

/// The cells of the lines before the data.
pub(super) fn headings<'a>(lines: &[&'a str], delimiter: Delimiter, size: usize) -> Vec<Vec<&'a str>> {
    let last = lines.last().map(|line| filled_cells(delimiter, line)).unwrap_or_default();
    let model = Model {
        contents: last.iter().map(|cell| delimiter.content(cell)).collect(),
        has_integers: last.iter().any(|cell| is_bare_integer(cell)),
        delimiter,
    };
    let mut named: Option<Vec<usize>> = None;
    let is_heading = |cells: &Vec<&str>| {
        let found = names::amplitude(cells, size);
        // Below a header, any other line without numbers is a row that has lost them.
        if let Some(columns) = named.as_ref().filter(|_| found.is_none()) {
            let is_rule = matches!(cells[..], [cell] if cell.len() > 2 && is_rule_or_unit(cell));
            return is_rule
                || columns.iter().all(|&at| cells.get(at).is_some_and(|cell| is_rule_or_unit(cell)));
        }
        named = found.filter(|_| cells.len() >= model.contents.len());
        model.is_heading(cells)
    };
    lines.iter().map(|line| filled_cells(delimiter, line)).take_while(is_heading).collect()
}

fn is_rule_or_unit(cell: &str) -> bool {
    let is_dashes = cell.contains('-') && cell.chars().all(|c| "-|+: ".contains(c));
    let unit = cell.trim_start_matches(['[', '(']).trim_start_matches("1/");
    is_dashes
        || ["GeV", "MeV", "TeV"].iter().any(|known| unit.starts_with(known))
        || matches!(cell, "[1]" | "[-]")
}

/// Whether the numbers in a line are 0, 1, 2, …, as pandas names columns that have no names.
pub(super) fn counts_columns(delimiter: Delimiter, cells: &[&str]) -> Option<usize> {
    let numbers = Vec::from_iter(cells.iter().filter(|cell| delimiter.content(cell).is_numeric()));
    (0_usize..).zip(&numbers).all(|(k, cell)| cell.parse() == Ok(k)).then_some(numbers.len())
}

/// What the last row shows of the data.
struct Model {
    contents: Vec<Content>,
    has_integers: bool,
    delimiter: Delimiter,
}

impl Model {
    fn is_heading(&self, cells: &[&str]) -> bool {
        let Self { contents: model, delimiter, .. } = self;
        let mut contents = Vec::from_iter(cells.iter().map(|cell| delimiter.content(cell)));
        let count = |row: &[Content], wanted| row.iter().filter(|&&content| content == wanted).count();
        if count(&contents, Content::Text) > 0 {
            // Beside words, these are names and not the imaginary unit.
            let units = contents.iter_mut().zip(cells).filter(|(_, cell)| matches!(**cell, "i" | "j"));
            units.for_each(|(content, _)| *content = Content::Text);
        }
        let has_word = |cell: &&str| cell.split(|c: char| !c.is_alphabetic()).any(|word| word.len() > 1);
        match contents[..] {
            _ if !contents.iter().any(|content| content.is_numeric()) || self.is_from_pandas(cells) => true,
            // Such as "4 gluons", or a line of stars.
            [Content::Doubtful] => {
                let is_phrase = cells[0].contains(char::is_whitespace) && has_word(&cells[0]);
                model.len() > 1 && (is_phrase || cells[0].bytes().all(|byte| byte == b'*'))
            }
            // Such as "Run 7".
            [Content::Text, Content::Number]
                if model.len() > 2
                    && cells[0].starts_with(char::is_uppercase)
                    && is_bare_integer(cells[1]) =>
            {
                has_word(&cells[0])
            }
            [Content::Text, ..] if model.first() == Some(&Content::Number) => {
                let is_no_row = *delimiter == Delimiter::Blanks && cells.len() != model.len();
                2 * count(&contents, Content::Text) + usize::from(is_no_row) > cells.len()
                    && cells.iter().any(has_word)
            }
            // The data start with a label too, so only the places of the numbers can tell.
            [Content::Text, ..] => {
                count(&contents, Content::Number) < count(model, Content::Number)
                    && contents
                        .iter()
                        .zip(model)
                        .all(|pair| !pair.0.is_numeric() || *pair.1 != Content::Number)
            }
            _ => false,
        }
    }

    /// Pandas writes no bare integers for its data. `0,1` may still be an amplitude.
    fn is_from_pandas(&self, cells: &[&str]) -> bool {
        let counted = counts_columns(self.delimiter, cells).filter(|_| cells.len() == self.contents.len());
        let has_corner = cells.len() > 1 && cells[0].is_empty() && self.contents[0] != Content::Empty;
        counted.is_some_and(|count| has_corner || (!self.has_integers && count > 2))
    }
}
