//! What the operating system allows this process, and what the process already holds.

use super::cgroup;
use crate::error::Result;
use crate::runtime::settings;

/// A limit whose breach the allocator does not report: the kernel kills, or the machine swaps.
pub(super) struct Limit {
    pub(super) name: &'static str,
    pub(super) bytes: f64,
    pub(super) held: f64,
}

/// The user's own limit, or else the one that leaves the least.
pub(super) fn tightest_limit() -> Result<Limit> {
    let held = resident();
    if let Some(bytes) = settings::memory_limit()? {
        return Ok(Limit { name: "COLORFULL_MEMORY_GB", bytes, held });
    }
    let machine = Limit { name: "the machine's memory", bytes: physical(), held };
    let groups = cgroup::of_this_process().iter().filter_map(cgroup::ControlGroup::limit_and_use);
    let groups =
        groups.map(|(bytes, used)| Limit { name: "the job's cgroup limit", bytes, held: held.max(used) });
    let slurm =
        settings::slurm_memory()?.map(|bytes| Limit { name: "the job's memory in Slurm", bytes, held });
    let slot = settings::htcondor_memory().map(|bytes| Limit {
        name: "the memory of the HTCondor slot",
        bytes,
        held,
    });
    Ok(groups.chain(slurm).chain(slot).fold(machine, |tightest, other| {
        if other.bytes - other.held < tightest.bytes - tightest.held { other } else { tightest }
    }))
}

/// Whether the address space has this much more. Nothing is touched, so asking is cheap and exact.
pub(super) fn can_map(bytes: f64) -> bool {
    memmap2::MmapMut::map_anon(bytes.min(isize::MAX as f64 / 2.0) as usize).is_ok()
}

/// The limits on address space that are set, each after its option in the shell.
#[cfg(unix)]
pub(super) fn ulimits() -> impl Iterator<Item = (&'static str, f64)> {
    use rustix::process::{Resource, getrlimit};
    let limits = [("-v", Resource::As), ("-d", Resource::Data)];
    limits.into_iter().filter_map(|(option, resource)| Some((option, getrlimit(resource).current? as f64)))
}

#[cfg(not(unix))]
pub(super) fn ulimits() -> impl Iterator<Item = (&'static str, f64)> {
    std::iter::empty()
}

/// The process's own memory in RAM. Without /proc, nothing is known to be held.
fn resident() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kilobytes = |name| status.split_once(name)?.1.split_whitespace().next()?.parse::<f64>().ok();
    1024.0 * ["RssAnon:", "RssShmem:"].into_iter().filter_map(kilobytes).sum::<f64>()
}

#[cfg(target_os = "linux")]
fn physical() -> f64 {
    let machine = rustix::system::sysinfo();
    machine.totalram as f64 * f64::from(machine.mem_unit)
}

#[cfg(not(target_os = "linux"))]
fn physical() -> f64 {
    let mut machine = sysinfo::System::new();
    machine.refresh_memory();
    Some(machine.total_memory()).filter(|&bytes| bytes > 0).map_or(f64::INFINITY, |bytes| bytes as f64)
}
