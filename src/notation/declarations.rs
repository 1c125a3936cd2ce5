//! What a text has declared or defined before an expression.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::ranges::Ranges;
use super::scanner::Scanner;
use super::tables::Notation;

/// How many bytes of earlier definitions are kept, so that a later one can use them.
const MAX_KEPT: usize = 1 << 24;

/// What one of FORM's statements declares.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Role {
    Symbol,
    /// A vector, a complex symbol, or a function that commutes.
    Commuting,
    /// A function that does not.
    Ordered,
    Index,
}

/// Each keyword in lower case, with the fewest letters that stand for it.
const KEYWORDS: [(&str, usize, Role); 13] = [
    ("symbols", 1, Role::Symbol),
    ("indices", 1, Role::Index),
    ("index", 1, Role::Index),
    ("vectors", 1, Role::Commuting),
    ("cfunctions", 2, Role::Commuting),
    ("commuting", 2, Role::Commuting),
    ("tensors", 1, Role::Commuting),
    ("ctensors", 2, Role::Commuting),
    ("table", 5, Role::Commuting),
    ("ctable", 6, Role::Commuting),
    ("functions", 1, Role::Ordered),
    ("nfunctions", 2, Role::Ordered),
    ("ntensors", 2, Role::Ordered),
];

impl Role {
    pub(super) fn of(keyword: &str) -> Option<Self> {
        KEYWORDS
            .iter()
            .find(|(whole, fewest, _)| keyword.len() >= *fewest && whole.starts_with(keyword))
            .map(|entry| entry.2)
    }
}

#[derive(Clone, Default)]
pub(crate) struct Declarations {
    pub(super) ranges: Ranges,
    /// A name that ends in `*` stands for all that start so.
    roles: FxHashMap<Box<str>, Role>,
    has_prefixes: bool,
    /// The declarations as they were written, each without its semicolon.
    pub(super) statements: Vec<Box<str>>,
    /// For each name, the numbers and the texts of its definitions.
    definitions: FxHashMap<Box<str>, Vec<(usize, Arc<str>)>>,
    kept: usize,
}

impl Declarations {
    /// Whether FORM would take a statement for a declaration. Its keyword is given in lower case.
    pub(super) fn is_keyword(keyword: &str) -> bool {
        matches!(keyword, "auto" | "autodeclare" | "dimension") || Role::of(keyword).is_some()
    }

    /// Takes note of one of FORM's declarations, which is all that the scanner has.
    pub(super) fn note(&mut self, mut list: Scanner) {
        self.statements.push(list.text().trim().into());
        let mut keyword = list.word().to_lowercase();
        let is_prefix = keyword.starts_with("auto");
        if is_prefix {
            keyword = list.word().to_lowercase();
        } else if keyword == "dimension" {
            self.ranges.set_default(list.up_to(b";"));
        }
        let (Some(role), mut last) = (Role::of(&keyword), (String::new(), None)) else { return };
        while let Some(next) = list.peek() {
            let start = list.at;
            let name = match next {
                b'[' => list
                    .skip_brackets(Notation::Form)
                    .map_or(String::new(), |()| list.compact_since(start, Notation::Form)),
                _ => list.word().into(),
            };
            if !name.is_empty() {
                let is_complex =
                    list.rest().starts_with(b"#") && !matches!(list.rest().get(1), Some(b'r' | b'R'));
                list.at += if matches!(list.rest(), [b'#', b'A'..=b'z', ..]) { 2 } else { 0 };
                let range = list.eat(b'=').then(|| list.range());
                let role = if is_complex && role == Role::Symbol { Role::Commuting } else { role };
                self.declare(format!("{name}{}", if is_prefix { "*" } else { "" }), role, range);
                last = (name, range);
            } else if list.eat_all("...") {
                self.declare(format!("{}*", last.0.trim_end_matches(char::is_numeric)), role, last.1);
            } else if next != b'(' || list.skip_brackets(Notation::Form).is_err() {
                list.skip_character();
            }
        }
    }

    fn declare(&mut self, name: String, role: Role, range: Option<&str>) {
        self.has_prefixes |= name.ends_with('*');
        self.roles.insert(name.as_str().into(), role);
        if role == Role::Index {
            let unbracketed = name.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(&name);
            self.ranges.declare(unbracketed.into(), range);
        }
    }

    /// What a name has been declared as, an index included.
    pub(super) fn any_role(&self, name: &str) -> Option<Role> {
        let by_start =
            || (1..=name.len()).rev().find_map(|end| self.roles.get(&*format!("{}*", name.get(..end)?)));
        self.roles.get(name).or_else(|| self.has_prefixes.then(by_start).flatten()).copied()
    }

    /// What a name that may stand as a factor has been declared as.
    pub(super) fn role(&self, name: &str) -> Option<Role> {
        self.any_role(name).filter(|&role| role != Role::Index)
    }

    pub(super) fn define(&mut self, name: &str, number: usize, text: &str) {
        self.kept += text.len() + 200;
        if self.kept <= MAX_KEPT {
            self.definitions.entry(name.into()).or_default().push((number, text.into()));
        } else if let Some(earlier) = self.definitions.get_mut(name) {
            // An older definition must not pass for this one.
            earlier.push((number, "".into()));
        }
    }

    /// The number and the text of the last definition of a name before the expression `number`.
    pub(super) fn definition(&self, name: &str, number: usize) -> Option<(usize, Arc<str>)> {
        let all = self.definitions.get(name)?;
        all[..all.partition_point(|entry| entry.0 < number)]
            .last()
            .filter(|entry| !entry.1.is_empty())
            .cloned()
    }
}

impl<'a> Scanner<'a> {
    /// Takes the range of an index in a declaration.
    fn range(&mut self) -> &'a str {
        let start = self.start();
        while self.token(Notation::Form).is_some() {
            let mut ahead = self.clone();
            let (is_after_name, next) = (self.since(start).ends_with(char::is_alphanumeric), ahead.peek());
            if next.is_none_or(|byte| b",>:".contains(&byte) || (is_after_name && byte.is_ascii_alphabetic()))
            {
                break;
            }
        }
        self.since(start)
    }
}
