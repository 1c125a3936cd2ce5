//! Goes through a text without knowing what it means: its tokens, its brackets, and the end of a factor.

use super::scanner::Scanner;
use super::tables::Notation;
use crate::algebra::is_in_name;
use crate::error::Result;

impl<'a> Scanner<'a> {
    /// Takes a name, some digits, a string or one character.
    pub(super) fn token(&mut self, notation: Notation) -> Option<&'a str> {
        // In Mathematica, a `#` that no word follows is the argument of a pure function.
        if notation.is_mathematica()
            && let [b'#', rest @ ..] = self.rest().trim_ascii_start()
            && !rest.trim_ascii_start().first().is_some_and(u8::is_ascii_alphabetic)
        {
            self.at = self.text().len() - rest.len();
            return Some("#");
        }
        let (byte, start) = (self.peek()?, self.at);
        if self.word().is_empty() && self.digits().is_empty() {
            self.skip_character();
        }
        while byte == b'"' && !self.rest().is_empty() {
            let next = self.rest()[0];
            (0..=usize::from(next == b'\\')).for_each(|_| self.skip_character());
            if next == b'"' {
                break;
            }
        }
        Some(if byte == b'-' { "-" } else { self.since(start) })
    }

    /// Skips the bracket that comes next, with all that it holds, or else one token.
    pub(super) fn skip_brackets(&mut self, notation: Notation) -> Result<()> {
        let (start, mut closings) = (self.start(), Vec::new());
        while let Some(token) = self.token(notation) {
            match token {
                "(" => closings.push(")"),
                "[" => closings.push("]"),
                "{" => closings.push("}"),
                ")" | "]" | "}" if closings.pop() != Some(token) => break,
                _ => {}
            }
            if closings.is_empty() {
                return Ok(());
            }
        }
        Err(self.error_at(start, "this bracket is not closed"))
    }

    /// Whether a bracket comes next that holds the arguments of the name before it.
    pub(super) fn at_arguments(&self, notation: Notation) -> bool {
        let touching = self.rest().first().copied();
        match notation {
            Notation::ColorFull => {
                touching == Some(b'(') || (touching == Some(b'[') && self.since(0).ends_with("qrt"))
            }
            Notation::Ufo => matches!(touching, Some(b'(' | b'[')) && !self.rest().starts_with(b"(*"),
            Notation::Form => touching == Some(b'[') || self.clone().peek() == Some(b'('),
            _ => self.clone().peek() == Some(b'['),
        }
    }

    /// Skips a name with its arguments, and says whether there was one.
    pub(super) fn skip_call(&mut self, notation: Notation) -> Result<bool> {
        let start = self.start();
        self.word();
        // A letter such as \[Mu].
        while notation.is_mathematica() && self.rest().starts_with(b"\\[") {
            self.at += 1;
            self.skip_brackets(notation)?;
            self.at +=
                self.rest().iter().take_while(|&&byte| byte.is_ascii() && is_in_name(byte.into())).count();
        }
        if self.at > start && self.at_arguments(notation) {
            self.skip_brackets(notation)?;
            while notation.is_mathematica() && self.at_arguments(notation) {
                self.skip_brackets(notation)?;
            }
        }
        Ok(self.at > start)
    }

    /// Skips a factor with its exponent, and says whether there was one. With `joins_dots`, factors that are joined by
    /// dots count as one.
    pub(super) fn skip_factor(&mut self, notation: Notation, joins_dots: bool) -> Result<bool> {
        loop {
            match self.peek() {
                Some(b'(') => self.skip_brackets(notation)?,
                Some(b'[') if notation == Notation::Form => {
                    self.skip_brackets(notation)?;
                    if self.at_arguments(notation) {
                        self.skip_brackets(notation)?;
                    }
                }
                Some(b'0'..=b'9' | b'.') => drop(self.decimal()?),
                _ if self.skip_call(notation)? => {}
                _ => return Ok(false),
            }
            let mut ahead = self.clone();
            let is_dot = joins_dots
                && ahead.peek() == Some(b'.')
                && !ahead.rest().get(1).is_some_and(u8::is_ascii_digit);
            if ahead.eat(b'^') || ahead.eat_all("**") {
                ahead.sign();
            } else if !((is_dot && ahead.eat(b'.')) || (notation.is_mathematica() && ahead.eat(b'@'))) {
                return Ok(true);
            }
            self.at = ahead.at;
        }
    }

    /// The text from `start` to here, without comments, and with only those blanks that may mean something.
    pub(super) fn compact_since(&self, start: usize, notation: Notation) -> String {
        let (mut ahead, mut text) = (self.moved_to(start), String::with_capacity(self.at - start));
        let is_operator = |c: char| !is_in_name(c) && !"()[]{},\"#\\".contains(c);
        while ahead.at < self.at {
            let end = ahead.at;
            let Some(token) = ahead.token(notation).filter(|_| ahead.at <= self.at) else { break };
            if let Some((last, next)) = text.chars().next_back().zip(token.chars().next())
                && ahead.at - end > token.len()
                && ahead.text()[end..].starts_with(|c: char| !c.is_ascii_graphic() || "#(".contains(c))
                && notation != Notation::Form
            {
                let multiplies = (is_in_name(last) || ")]}\"#".contains(last))
                    && (is_in_name(next) || "({\"#\\".contains(next));
                let may_be_decimal = [[last, next], [next, last]]
                    .iter()
                    .any(|pair| pair[0] == '.' && pair[1].is_ascii_digit());
                if multiplies || may_be_decimal || (is_operator(last) && is_operator(next)) {
                    text.push(' ');
                }
            }
            text += token;
        }
        text
    }
}
