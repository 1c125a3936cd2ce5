//! Writes expressions and tables that FORM runs as they are, with color.h or without.

use rustc_hash::FxHashSet;

use super::declarations::Declarations;
use super::parse_traces::trace_vector;
use crate::algebra::{IndexKind, Invariant, Syntax};

/// Declares each name before the first statement that has it.
///
/// The names of colour get the types that color.h gives them, so its declarations agree with these. The user's other names
/// get an `AutoDeclare`, which leaves them alone if the including program has declared them.
#[derive(Default)]
pub struct FormProgram {
    declared: FxHashSet<Box<str>>,
    /// How many of the source's own declarations have been repeated.
    repeated: usize,
    /// Whether an expression has been defined. A declaration may follow one only after a `.sort`.
    has_definition: bool,
}

/// Cuts a text into names, each with the character that follows it and the call that it is a plain argument of.
fn names(text: &str) -> Vec<(&str, u8, &str)> {
    let (bytes, mut at, mut calls, mut names) =
        (text.as_bytes(), 0, Vec::new(), Vec::<(&str, u8, &str)>::new());
    while let Some(&byte) = bytes.get(at) {
        let mut level = 0;
        let length = match byte {
            b'[' => bytes[at..]
                .iter()
                .position(|&byte| {
                    level += i32::from(byte == b'[') - i32::from(byte == b']');
                    level == 0
                })
                .map_or(bytes.len() - at, |end| end + 1),
            _ => bytes[at..]
                .iter()
                .take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'_' || !byte.is_ascii())
                .count(),
        };
        if length > 0 && !byte.is_ascii_digit() {
            let next = bytes.get(at + length).copied().unwrap_or(b' ');
            let next = if at > 0 && bytes[at - 1] == b'.' { b'.' } else { next };
            names.push((&text[at..at + length], next, calls.last().copied().unwrap_or("")));
        } else if byte == b'(' {
            calls.push(names.last().filter(|name| text[..at].ends_with(name.0)).map_or("", |name| name.0));
        } else if byte == b')' {
            calls.pop();
        }
        at += length.max(1);
    }
    names
}

/// A program shows its notation, so its `T` and `f` need not.
fn without_prefixes(expression: &str) -> String {
    expression.replace("cOlT(", "T(").replace("cOlf(", "f(")
}

impl FormProgram {
    /// `Local name = expression;`, after the declarations that it needs. `indices` are its free ones, as it spells them.
    pub(crate) fn definition(
        &mut self,
        name: &str,
        expression: &str,
        indices: &[(String, Option<IndexKind>)],
        source: &Declarations,
    ) -> String {
        let name = if name.starts_with('[') { name.into() } else { Syntax::Form.name(name) };
        let expression = &without_prefixes(expression);
        let declarations = self.declarations(expression, indices, source);
        let needs_sort = std::mem::replace(&mut self.has_definition, true) && !declarations.is_empty();
        format!("{}{declarations}Local {name} = {expression};\n", if needs_sort { ".sort\n" } else { "" })
    }

    /// The declaration of a table, whose rows and columns are counted from 0.
    pub fn table(&mut self, name: &str, ranges: &[std::ops::Range<usize>]) -> String {
        let ranges = Vec::from_iter(ranges.iter().map(|range| format!("{}:{}", range.start, range.end - 1)));
        format!(
            "{}CTable {name}({});\n",
            self.declarations("", &[], &Declarations::default()),
            ranges.join(",")
        )
    }

    /// The statement that fills one place of a table, after the declarations that it needs.
    pub fn fill(&mut self, name: &str, place: &[usize], expression: &str) -> String {
        let expression = &without_prefixes(expression);
        let place = Vec::from_iter(place.iter().map(usize::to_string)).join(",");
        format!(
            "{}Fill {name}({place}) = {expression};\n",
            self.declarations(expression, &[], &Declarations::default())
        )
    }

    fn declarations(
        &mut self,
        text: &str,
        indices: &[(String, Option<IndexKind>)],
        source: &Declarations,
    ) -> String {
        let mut lines = String::new();
        if self.declared.is_empty() {
            lines += "Symbols NR, NA, I2R, cR, cA;\n";
            self.declared.extend(["NR", "NA", "I2R", "cR", "cA"].map(Box::from));
        }
        for statement in source.statements.iter().skip(self.repeated) {
            lines.extend([statement, ";\n"]);
            self.repeated += 1;
        }
        for (name, next, call) in names(text) {
            if name.ends_with('_') || self.declared.contains(name) {
                continue;
            }
            let kind = indices.iter().find(|index| index.0 == name).map(|index| index.1);
            let is_index = kind.is_some()
                || matches!(call, "T" | "f" | "cOlTr")
                || (trace_vector(call).is_some() && next == b')');
            let is_declared = source.any_role(name).is_some();
            lines += &match (name, kind) {
                _ if trace_vector(name).is_some() => format!("Vector {name};\n"),
                (_, Some(Some(IndexKind::Quark | IndexKind::Antiquark))) => format!("Index {name}=NR;\n"),
                (_, None) if call == "T" && name.starts_with('i') => format!("Index {name}=NR;\n"),
                (_, Some(Some(_))) => format!("Index {name}=NA;\n"),
                _ if is_declared => String::new(),
                (_, Some(None)) => format!("Index {name};\n"),
                _ if is_index && next != b'(' => format!("Index {name}=NA;\n"),
                ("T", _) if next == b'(' => "CTensor T;\n".into(),
                ("f", _) if next == b'(' => "CTensor f(antisymmetric);\n".into(),
                ("cOlTr", _) => "CTensor cOlTr(cyclic);\n".into(),
                _ if next == b'(' && (Invariant::is_name(name) || name == "basis") => {
                    format!("CFunction {name};\n")
                }
                _ if next == b'(' => format!("AutoDeclare Function {name};\n"),
                _ if next == b'.' => format!("AutoDeclare Vector {name};\n"),
                _ => format!("AutoDeclare Symbol {name};\n"),
            };
            self.declared.insert(name.into());
        }
        lines
    }
}
