//! How other programs write names and calls, and the way from one's text to another's.

use crate::error::{Result, refuse};

/// A language in which formulae are written.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Syntax {
    /// Calls have round brackets, as in Python and in UFO files.
    Plain,
    /// FORM's.
    Form,
    /// Mathematica's.
    Mathematica,
    /// LaTeX's maths mode, which is only written.
    Latex,
}

/// The names that mean the same, in the order of [`Syntax`].
const EQUIVALENTS: [[&str; 3]; 4] =
    [["I", "i_", "I"], ["sqrt", "sqrt_", "Sqrt"], ["pi", "pi_", "Pi"], ["conjugate", "conjg_", "Conjugate"]];
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau phi chi psi omega";

pub(crate) fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$')
}

/// Cuts a text into names, numbers and single characters.
pub(crate) fn tokens(mut text: &str) -> impl Iterator<Item = &str> + Clone {
    std::iter::from_fn(move || {
        let first = text.chars().next()?;
        let end = if is_in_name(first) {
            text.find(|c| !is_in_name(c)).unwrap_or(text.len())
        } else {
            first.len_utf8()
        };
        let token;
        (token, text) = text.split_at(end);
        Some(token)
    })
}

/// LaTeX that shows a text as it is.
fn verbatim(text: &str) -> String {
    let shown = text.chars().map(|character| match character {
        '$' | '_' | '{' | '}' | '#' | '%' | '&' | ' ' => format!("\\{character}"),
        '\\' => "\\backslash ".into(),
        '^' => "{}^\\wedge ".into(),
        '~' => "\\sim ".into(),
        _ => character.into(),
    });
    format!("\\mathtt{{{}}}", String::from_iter(shown))
}

impl Syntax {
    /// The brackets of a call.
    pub(crate) fn brackets(self) -> [char; 2] {
        if self == Self::Mathematica { ['[', ']'] } else { ['(', ')'] }
    }

    /// A name of the user's. FORM takes an unusual one in square brackets, and Mathematica takes `g_s` for a pattern.
    pub(crate) fn name(self, name: &str) -> String {
        match self {
            Self::Form if !name.bytes().all(|byte| byte.is_ascii_alphanumeric()) => format!("[{name}]"),
            Self::Mathematica => name.replace('_', "$"),
            Self::Latex if name.chars().count() > 1 => {
                format!("\\mathrm{{{}}}", name.replace('_', "\\_").replace('$', "\\$"))
            }
            _ => name.into(),
        }
    }

    /// The name of an index, which may have arguments in either kind of bracket.
    pub(crate) fn index(self, name: &str) -> String {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let letter = name.strip_prefix("\\[").and_then(|rest| rest.strip_suffix(']')).map(str::to_lowercase);
        match self {
            _ if name.parse::<i32>().is_ok() => name.into(),
            Self::Form if name.ends_with("_?") => name.into(),
            Self::Mathematica if !name.contains('"') => {
                Self::Plain.translated(name, self).unwrap_or_else(|_| name.into())
            }
            Self::Form => self.name(name),
            Self::Latex => match letter.filter(|letter| GREEK.split(' ').any(|greek| greek == letter)) {
                Some(letter) => format!("\\{letter}"),
                None if stem.len() > 1 || !stem.starts_with(char::is_alphabetic) => verbatim(name),
                None if stem == name => name.into(),
                None => format!("{stem}_{{{}}}", &name[1..]),
            },
            _ => name.into(),
        }
    }

    /// A text of this language in another. Only names, numbers, calls and arithmetic can be taken over.
    pub(crate) fn translated(self, text: &str, to: Self) -> Result<String> {
        if to == self {
            return Ok(text.into());
        } else if to == Self::Latex {
            return Ok(verbatim(text));
        }
        let (mut out, mut closings, mut last) = (String::new(), Vec::new(), "");
        for token in tokens(text) {
            let (is_operand, follows_name) = (token.starts_with(is_in_name), last.starts_with(is_in_name));
            let is_call = token.starts_with(self.brackets()[0]) && (follows_name || token == "[");
            if (is_operand || (token == "(" && !is_call)) && (follows_name || matches!(last, ")" | "]" | " "))
            {
                out.push('*');
            }
            match token {
                _ if is_call => {
                    out.push(to.brackets()[0]);
                    closings.push(to.brackets()[1]);
                }
                "(" => {
                    out.push('(');
                    closings.push(')');
                }
                ")" | "]" => out.extend(closings.pop()),
                "*" if last == "*" && self != Self::Mathematica => out.replace_range(out.len() - 1.., "^"),
                "*" if last != "*" => out.push('*'),
                "+" | "-" | "/" | "^" | "," => out.push_str(token),
                // A scalar product of two of FORM's vectors.
                "." if self == Self::Form => out.push('.'),
                " " if follows_name || matches!(last, ")" | "]") => {}
                " " => {
                    out.push(' ');
                    last = "+";
                    continue;
                }
                _ if token.bytes().all(|byte| byte.is_ascii_digit()) => out.push_str(token),
                _ if is_operand && !token.starts_with(char::is_numeric) => {
                    let known = EQUIVALENTS.iter().find(|names| names.get(self as usize) == Some(&token));
                    let is_forms = to == Self::Form && token.ends_with('_');
                    out += &known.map_or_else(
                        || if is_forms { token.into() } else { to.name(token) },
                        |names| names[to as usize].into(),
                    );
                }
                _ => refuse!(
                    Invalid,
                    "the factor {text:.80} cannot be written in another program's language, since it has '{token:.20}': \
                     ask for the answer in the notation of the question"
                ),
            }
            last = token;
        }
        Ok(out)
    }
}
