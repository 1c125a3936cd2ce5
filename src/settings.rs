//! The environment variables. Each is understood or refused, and an empty one counts as unset.

use crate::error::{Result, refuse};

/// Checks `COLORFULL_MEMORY_GB`, `COLORFULL_SIMD`, `COLORFULL_THREADS` and `OMP_NUM_THREADS`.
///
/// Calls that depend on them do so too. A program that calls this first fails before it has done any work.
pub fn check_settings() -> Result<()> {
    memory_limit()?;
    widest_simd()?;
    most_threads().map(drop)
}

/// `COLORFULL_MEMORY_GB`, in bytes.
pub(crate) fn memory_limit() -> Result<Option<f64>> {
    read("COLORFULL_MEMORY_GB", "a positive size such as 2, 2G, 2GiB or 500M", bytes)
}

/// `COLORFULL_SIMD`, as a place among the instruction sets, of which the narrowest comes first.
pub(crate) fn widest_simd() -> Result<Option<usize>> {
    read("COLORFULL_SIMD", "plain, avx2 or avx512", |text| {
        ["plain", "avx2", "avx512"].iter().position(|name| name.eq_ignore_ascii_case(text))
    })
}

/// `None` leaves the choice to us.
pub(crate) fn most_threads() -> Result<Option<usize>> {
    const COUNT: &str = "a number of threads such as 4";
    let count = match read("COLORFULL_THREADS", COUNT, |text| text.parse().ok())? {
        Some(count) => Some(count),
        None => read("OMP_NUM_THREADS", COUNT, outermost_threads)?,
    };
    Ok(count.filter(|&count| count > 0))
}

fn read<T>(name: &str, expected: &str, parse: fn(&str) -> Option<T>) -> Result<Option<T>> {
    let Some(text) = std::env::var_os(name) else { return Ok(None) };
    let text = text.to_string_lossy();
    match parse(text.trim()) {
        None if !text.trim().is_empty() => refuse!(Invalid, "{name} is \"{text}\", but must be {expected}"),
        value => Ok(value),
    }
}

fn bytes(text: &str) -> Option<f64> {
    let number = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let unit = text[number.len()..].to_ascii_lowercase();
    let (prefix, base) = match *unit.as_bytes() {
        [] => (b'g', 1e3_f64),
        [prefix] | [prefix, b'b'] => (prefix, 1e3),
        [prefix, b'i'] | [prefix, b'i', b'b'] => (prefix, 1024.0),
        _ => return None,
    };
    let power = b"kmgt".iter().position(|&known| known == prefix)? + 1;
    let bytes = number.trim().parse::<f64>().ok()? * base.powi(power as i32);
    (bytes > 0.0 && bytes.is_finite()).then_some(bytes)
}

/// OpenMP takes a list, with a count for each level of nesting.
fn outermost_threads(text: &str) -> Option<usize> {
    let counts: Option<Vec<usize>> = text.split(',').map(|count| count.trim().parse().ok()).collect();
    counts?.first().copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_have_units() {
        let sizes =
            [("2", 2e9), ("2G", 2e9), ("0.5 gb", 5e8), ("1e-1", 1e8), ("500M", 5e8), ("1MiB", 1_048_576.0)];
        sizes.into_iter().for_each(|(text, size)| assert_eq!(bytes(text), Some(size), "{text}"));
        for text in ["lots", "G", "-2", "0", "nan", "inf", "2,5", "2X", "2GiBs", "1e999"] {
            assert_eq!(bytes(text), None, "{text}");
        }
    }

    #[test]
    fn openmp_lists_count_from_the_outside() {
        assert_eq!(["4", "4, 2", "4,x"].map(outermost_threads), [Some(4), Some(4), None]);
    }
}
