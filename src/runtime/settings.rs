//! The environment variables. Each is understood or refused, and an empty one counts as unset.

use crate::error::{Result, refuse};

/// Checks `COLORFULL_MEMORY_GB`, `COLORFULL_SIMD`, `COLORFULL_THREADS`, `OMP_NUM_THREADS`, and Slurm's variables
/// for memory and cores.
///
/// Calls that depend on them do so too. A program that calls this first fails before it has done any work.
pub fn check_settings() -> Result<()> {
    if memory_limit()?.is_none() {
        slurm_memory()?;
    }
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

/// The most threads that the user allows, if any limit is set.
pub(crate) fn most_threads() -> Result<Option<usize>> {
    const COUNT: &str = "a number of threads such as 4";
    let count = match read("COLORFULL_THREADS", COUNT, |text| text.parse().ok())? {
        Some(count) => Some(count),
        None => read("OMP_NUM_THREADS", COUNT, outermost_threads)?,
    };
    count.filter(|&count| count > 0).map_or_else(slurm_cores, |count| Ok(Some(count)))
}

/// The bytes that Slurm has granted on this node. It may enforce them by polling, with no cgroup.
pub(crate) fn slurm_memory() -> Result<Option<f64>> {
    let size = |name| read(name, "a number of megabytes", mebibytes);
    let shares = |each, count| -> Result<_> {
        let Some(each) = size(each)? else { return Ok(None) };
        Ok(slurm_count(count)?.map(|count| each * count as f64))
    };
    let bytes = size("SLURM_MEM_PER_NODE")?
        .or(shares("SLURM_MEM_PER_CPU", "SLURM_CPUS_ON_NODE")?)
        .or(shares("SLURM_MEM_PER_GPU", "SLURM_GPUS_ON_NODE")?);
    // With --mem=0 a job gets all that the node has.
    Ok(bytes.filter(|&bytes| bytes > 0.0))
}

/// The bytes of an HTCondor slot, from the file that describes it. A container may not be shown that file.
pub(crate) fn htcondor_memory() -> Option<f64> {
    let attributes = std::fs::read(std::env::var_os("_CONDOR_MACHINE_AD")?).ok()?;
    let memory = |line: &str| {
        let (name, value) = line.split_once('=')?;
        name.trim().eq_ignore_ascii_case("Memory").then(|| mebibytes(value.trim()))?
    };
    String::from_utf8_lossy(&attributes).lines().find_map(memory).filter(|&bytes| bytes > 0.0)
}

/// The cores that Slurm has granted to this task.
fn slurm_cores() -> Result<Option<usize>> {
    if let Some(cores) = slurm_count("SLURM_CPUS_PER_TASK")? {
        return Ok(Some(cores));
    }
    // It is set by srun, as a list such as "2(x3),1" in which the first node has the most.
    let first = |text: &str| text.split(['(', ',']).next()?.parse().ok().filter(|&tasks| tasks > 0);
    let tasks = read("SLURM_STEP_TASKS_PER_NODE", "a list of task counts", first)?.unwrap_or(1);
    Ok(slurm_count("SLURM_CPUS_ON_NODE")?.map(|cores| (cores / tasks).max(1)))
}

fn slurm_count(name: &str) -> Result<Option<usize>> {
    read(name, "a positive number", |text| text.parse().ok().filter(|&count| count > 0))
}

/// Slurm counts in powers of 1024, and in megabytes unless there is a unit.
fn mebibytes(text: &str) -> Option<f64> {
    match text.parse::<u64>() {
        Ok(count) => Some(count as f64 * 1024.0 * 1024.0),
        Err(_) => bytes(&format!("{text}i")),
    }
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
