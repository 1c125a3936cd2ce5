//! Linux's control groups, by which a batch system limits a job. Any group above the process may do so.

use std::fs;
use std::path::{Path, PathBuf};

use once_cell::race::OnceBox;

/// The names in one version of the interface.
struct Version {
    file_system: &'static str,
    usual_folder: &'static str,
    limit: &'static str,
    /// The lines of memory.stat that count what cannot be given back: private and shared memory.
    in_use: [&'static str; 2],
}

const V1: Version = Version {
    file_system: "cgroup",
    usual_folder: "sys/fs/cgroup/memory",
    limit: "memory.limit_in_bytes",
    in_use: ["total_rss ", "total_shmem "],
};
const V2: Version = Version {
    file_system: "cgroup2",
    usual_folder: "sys/fs/cgroup",
    limit: "memory.max",
    in_use: ["anon ", "shmem "],
};

/// Above it, the kernel all but stops a process whose memory it cannot reclaim.
const THROTTLE: &str = "memory.high";
/// Under its soft policy, HTCondor puts the slot's size here. Containers use it for a mere reservation.
const SOFT_LIMIT: &str = "memory.soft_limit_in_bytes";
/// Under its hard policy, the soft limit is 90% of the slot's size.
const SOFT_SHARE: f64 = 0.89;

pub(super) struct ControlGroup {
    folder: PathBuf,
    version: &'static Version,
    is_htcondors: bool,
}

impl ControlGroup {
    /// The group's limit and its use in bytes, if it has a limit.
    pub(super) fn limit_and_use(&self) -> Option<(f64, f64)> {
        let read = |name| fs::read_to_string(self.folder.join(name)).unwrap_or_default();
        // Version 1 writes a huge number for no limit.
        let bytes = |name| read(name).trim().parse::<f64>().ok().filter(|&bytes| bytes < 1e18);
        let hard = bytes(self.version.limit);
        let soft = self.is_htcondors.then(|| bytes(SOFT_LIMIT)).flatten();
        let soft = soft.filter(|&soft| soft > 0.0 && hard.is_none_or(|hard| soft < SOFT_SHARE * hard));
        let limit = [hard, soft, bytes(THROTTLE)].into_iter().flatten().reduce(f64::min)?;
        let statistics = read("memory.stat");
        let used = |name| statistics.lines().find_map(|line| line.strip_prefix(name)?.parse::<f64>().ok());
        Some((limit, self.version.in_use.into_iter().filter_map(used).sum()))
    }
}

/// The process's groups and their ancestors.
pub(super) fn of_this_process() -> &'static [ControlGroup] {
    static GROUPS: OnceBox<Vec<ControlGroup>> = OnceBox::new();
    GROUPS.get_or_init(|| Box::new(groups_below("/".as_ref(), std::env::var_os("_CONDOR_SLOT").is_some())))
}

fn groups_below(root: &Path, is_in_slot: bool) -> Vec<ControlGroup> {
    let read = |name| String::from_utf8_lossy(&fs::read(root.join(name)).unwrap_or_default()).into_owned();
    let (memberships, mounts) = (read("proc/self/cgroup"), read("proc/self/mountinfo"));
    let mut groups = Vec::<ControlGroup>::new();
    for (version, controller) in [(&V1, "memory"), (&V2, "")] {
        let membership = memberships.lines().find_map(|line| {
            let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
            controllers.split(',').any(|name| name == controller).then_some(path)
        });
        let is_htcondors = is_in_slot || membership.is_some_and(|path| path.contains("condor"));
        let mounts = mounts.lines().filter_map(|line| mount(line, version));
        for (top, folder) in mounts.chain([("/", version.usual_folder)]) {
            // A container may be shown only its own group, under a path that it cannot see.
            let below = Path::new(membership.unwrap_or("/")).strip_prefix(top).unwrap_or("".as_ref());
            for folder in below.ancestors().map(|path| root.join(folder).join(path)) {
                if folder.join(version.limit).exists() && groups.iter().all(|known| known.folder != folder) {
                    groups.push(ControlGroup { folder, version, is_htcondors });
                }
            }
        }
    }
    groups
}

/// From a line of mountinfo: the group that is mounted, and where.
fn mount<'a>(line: &'a str, version: &Version) -> Option<(&'a str, &'a str)> {
    let (place, kind) = line.split_once(" - ")?;
    let mut fields = place.split(' ').skip(3);
    (kind.split(' ').next()? == version.file_system)
        .then_some((fields.next()?, fields.next()?.strip_prefix('/')?))
}

#[cfg(test)]
#[path = "../../../tests/unit/control_groups.rs"]
mod tests;
