//! The memory limits of batch systems, in folders that are laid out as the kernel's.

use std::fs;

/// The limit and the use of each control group, in a folder that is laid out as the kernel's.
fn limits_with(files: &[(&str, &str)]) -> Vec<(f64, f64)> {
    let root = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = root.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    super::groups_below(root.path(), false).iter().filter_map(super::ControlGroup::limit_and_use).collect()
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
fn shared_memory_is_held_and_throttling_is_a_limit() {
    let statistics = "anon 300\nfile 900\nshmem_thp 5\nshmem 400\n";
    for (max, high, limit) in [("max", "1500", 1500.0), ("2000", "1500", 1500.0), ("2000", "max", 2000.0)] {
        let limits = limits_with(&[
            ("sys/fs/cgroup/memory.max", max),
            ("sys/fs/cgroup/memory.high", high),
            ("sys/fs/cgroup/memory.stat", statistics),
        ]);
        assert_eq!(limits, [(limit, 700.0)]);
    }
}

#[test]
fn a_soft_limit_counts_where_it_is_the_size_of_a_slot() {
    for (group, hard, soft, limit) in [
        ("htcondor/slot1", "64000", "1000", 1000.0),
        ("htcondor/slot1", "9223372036854771712", "1000", 1000.0),
        ("htcondor/slot1", "1000", "900", 1000.0),
        ("docker/7f3a", "64000", "1000", 64000.0),
    ] {
        let file = |name| format!("sys/fs/cgroup/memory/{group}/memory.{name}");
        let limits = limits_with(&[
            ("proc/self/cgroup", &format!("4:memory:/{group}\n")),
            (&file("limit_in_bytes"), hard),
            (&file("soft_limit_in_bytes"), soft),
            (&file("stat"), "shmem 1\ntotal_rss 70\ntotal_shmem 20\n"),
        ]);
        assert_eq!(limits, [(limit, 90.0)], "{group}");
    }
}

#[test]
fn without_proc_the_root_group_still_counts() {
    assert_eq!(limits_with(&[("sys/fs/cgroup/memory.max", "64\n")]), [(64.0, 0.0)]);
}
