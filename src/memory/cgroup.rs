//! Linux's control groups, by which a batch system limits a job. Any group above the process may do so.

use std::fs;
use std::path::{Path, PathBuf};

use once_cell::race::OnceBox;

/// The names in one version of the interface.
struct Version {
    file_system: &'static str,
    usual_folder: &'static str,
    limit: &'static str,
    /// The line of memory.stat that counts what cannot be given back.
    in_use: &'static str,
}

const V1: Version = Version {
    file_system: "cgroup",
    usual_folder: "sys/fs/cgroup/memory",
    limit: "memory.limit_in_bytes",
    in_use: "total_rss ",
};
const V2: Version =
    Version { file_system: "cgroup2", usual_folder: "sys/fs/cgroup", limit: "memory.max", in_use: "anon " };

pub(super) struct Group {
    folder: PathBuf,
    version: &'static Version,
}

impl Group {
    /// `None` if the group has no limit.
    pub(super) fn limit_and_use(&self) -> Option<(f64, f64)> {
        let read = |name| fs::read_to_string(self.folder.join(name)).unwrap_or_default();
        // Version 1 writes a huge number for no limit.
        let limit = read(self.version.limit).trim().parse::<f64>().ok().filter(|&bytes| bytes < 1e18)?;
        let statistics = read("memory.stat");
        let used = statistics.lines().find_map(|line| line.strip_prefix(self.version.in_use)?.parse().ok());
        Some((limit, used.unwrap_or(0.0)))
    }
}

/// The process's groups and their ancestors.
pub(super) fn own() -> &'static [Group] {
    static GROUPS: OnceBox<Vec<Group>> = OnceBox::new();
    GROUPS.get_or_init(|| Box::new(groups_below("/".as_ref())))
}

fn groups_below(root: &Path) -> Vec<Group> {
    let read = |name| String::from_utf8_lossy(&fs::read(root.join(name)).unwrap_or_default()).into_owned();
    let (memberships, mounts) = (read("proc/self/cgroup"), read("proc/self/mountinfo"));
    let mut groups = Vec::<Group>::new();
    for (version, controller) in [(&V1, "memory"), (&V2, "")] {
        let own = memberships.lines().find_map(|line| {
            let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
            controllers.split(',').any(|name| name == controller).then_some(path)
        });
        let mounts = mounts.lines().filter_map(|line| mount(line, version));
        for (top, folder) in mounts.chain([("/", version.usual_folder)]) {
            // A container may be shown only its own group, under a path that it cannot see.
            let below = Path::new(own.unwrap_or("/")).strip_prefix(top).unwrap_or("".as_ref());
            for folder in below.ancestors().map(|path| root.join(folder).join(path)) {
                if folder.join(version.limit).exists() && groups.iter().all(|known| known.folder != folder) {
                    groups.push(Group { folder, version });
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
mod tests {
    use super::*;

    fn limits_with(files: &[(&str, &str)]) -> Vec<(f64, f64)> {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        groups_below(root.path()).iter().filter_map(Group::limit_and_use).collect()
    }

    #[test]
    fn an_ancestor_limits_a_job_in_version_2() {
        let limits = limits_with(&[
            ("proc/self/cgroup", "0::/slurm/job_7/step_0\n"),
            ("sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max\n"),
            ("sys/fs/cgroup/slurm/job_7/memory.max", "2000\n"),
            ("sys/fs/cgroup/slurm/job_7/memory.stat", "anon_thp 1\nanon 300\nfile 900\n"),
            ("sys/fs/cgroup/slurm/job_8/memory.max", "5\n"),
        ]);
        assert_eq!(limits, [(2000.0, 300.0)]);
    }

    #[test]
    fn version_1_is_found_where_it_is_mounted() {
        let limits = limits_with(&[
            ("proc/self/cgroup", "5:cpu,cpuacct:/other\n4:blkio,memory:/condor/slot1\n0::/\n"),
            ("proc/self/mountinfo", "30 25 0:26 /condor /groups rw shared:9 - cgroup cgroup rw,memory\n"),
            ("groups/slot1/memory.limit_in_bytes", "1000\n"),
            ("groups/slot1/memory.stat", "rss 7\ntotal_rss 70\n"),
            ("groups/memory.limit_in_bytes", "9223372036854771712\n"),
        ]);
        assert_eq!(limits, [(1000.0, 70.0)]);
    }

    #[test]
    fn without_proc_the_root_group_still_counts() {
        assert_eq!(limits_with(&[("sys/fs/cgroup/memory.max", "64\n")]), [(64.0, 0.0)]);
    }
}
