//! Nested lists, in Mathematica's braces or in the square brackets of JSON, Python and Julia.

use std::ops::Range;

use super::cells::number;
use super::{Amplitudes, Array, what};
use crate::error::Result;
use crate::notation::decoded::DecodedText;
use crate::runtime::memory;

/// Where the lists are, if the text holds nothing else but comments, a name for them, and separators.
pub(super) fn lists(text: &str) -> Option<Vec<Range<usize>>> {
    let (mut lists, mut rest) = (Vec::new(), text);
    loop {
        rest = after_blanks(after_blanks(rest).trim_start_matches(';'));
        let after_name = rest.trim_start_matches(char::is_alphanumeric).trim_start().strip_prefix('=');
        match (rest.strip_prefix("(*"), after_name) {
            _ if rest.is_empty() => return Some(lists).filter(|lists| !lists.is_empty()),
            (Some(comment), _) => rest = comment.split_once("*)")?.1,
            (_, Some(after)) => rest = after,
            _ if rest.starts_with(['{', '[']) => {
                let start = text.len() - rest.len();
                rest = &rest[length_of_list(rest)?..];
                lists.push(start..text.len() - rest.len());
            }
            _ => return None,
        }
    }
}

/// Comments with # or // count as blanks.
fn after_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{1a}'));
        if !text.starts_with('#') && !text.starts_with("//") {
            return text;
        }
        text = text.trim_start_matches(|c| !matches!(c, '\n' | '\r'));
    }
}

fn length_of_list(text: &str) -> Option<usize> {
    let mut depth = 0_isize;
    let last = text.bytes().position(|byte| {
        depth += isize::from(b"{[".contains(&byte)) - isize::from(b"}]".contains(&byte));
        depth == 0
    });
    Some(last? + 1)
}

/// The length of the number that starts a text. Its brackets may hold a comma.
fn length_of_entry(text: &str) -> usize {
    let mut depth = 0_usize;
    let end = text.bytes().position(|byte| {
        let is_end = depth == 0 && b",}]".contains(&byte);
        depth =
            (depth + usize::from(b"([".contains(&byte))).saturating_sub(usize::from(b")]".contains(&byte)));
        is_end
    });
    end.unwrap_or(text.len())
}

pub(super) fn read(
    source: &DecodedText,
    lists: Vec<Range<usize>>,
    amplitudes: &mut Amplitudes,
) -> Result<()> {
    for list in lists {
        let mut array = array(source, list.clone())?;
        array.has_parts = are_our_states(&source.text, &array.shape).then_some(true);
        amplitudes.add(array, |cause| source.error(list.start, cause))?;
    }
    amplitudes.refuse_unused_labels(source, "")
}

/// Whether a text is to the letter as the command writes states of two components in JSON: one state on each line, no
/// blanks, and a point or an exponent in each number. Their shape alone would read in two ways.
fn are_our_states(text: &str, shape: &[usize]) -> bool {
    let is_state = |line: &str| {
        let mut numbers = line.split(['[', ']', ',']).filter(|number| !number.is_empty());
        line.starts_with("[[")
            && numbers.all(|number| number.parse::<f64>().is_ok_and(|x| format!("{x:?}") == number))
    };
    shape == [text.matches('\n').count(), 2, 2] && text.ends_with("]]]\n") && text.lines().all(is_state)
}

/// Reads one list, whose sublists of each depth must have the same length.
fn array(source: &DecodedText, list: Range<usize>) -> Result<Array> {
    let mut rest = &source.text[list.clone()];
    let fault = |rest: &str, cause: String| source.error(list.end - rest.len(), cause);
    let (open, close) = if rest.starts_with('{') { ('{', '}') } else { ('[', ']') };
    let rank = rest.chars().take_while(|&c| c == open || c.is_whitespace()).filter(|&c| c == open).count();
    let mut array = Array { shape: memory::filled(rank, 0, what)?, ..Array::default() };
    // How many items each list that is open has had.
    let mut counts = memory::reserved(rank, what)?;
    loop {
        while counts.len() < rank {
            rest = after_blanks(rest);
            rest = rest
                .strip_prefix(open)
                .ok_or_else(|| fault(rest, format!("expected '{open}', as in the first list")))?;
            counts.push(0_usize);
        }
        rest = after_blanks(rest);
        let (entry, after) = rest.split_at(length_of_entry(rest));
        let (value, is_complex) =
            number(entry.trim_ascii_end().trim_matches('"')).map_err(|cause| fault(rest, cause))?;
        memory::push(&mut array.entries, value, what)?;
        (array.is_complex, rest) = (array.is_complex || is_complex, after);
        while let Some(count) = counts.pop().map(|count| count + 1) {
            rest = after_blanks(rest);
            if let Some(after) = rest.strip_prefix(',') {
                rest = after_blanks(after);
                if !rest.starts_with(close) {
                    counts.push(count);
                    break;
                }
            }
            let after =
                rest.strip_prefix(close).ok_or_else(|| fault(rest, format!("expected ',' or '{close}'")))?;
            let length = std::mem::replace(&mut array.shape[counts.len()], count);
            if length != 0 && length != count {
                return Err(fault(
                    rest,
                    format!("this list has {count} items, but those before it have {length}"),
                ));
            }
            rest = after;
        }
        if counts.is_empty() {
            return Ok(array);
        }
    }
}
