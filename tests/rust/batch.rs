//! The command as a batch job: under limits, with settings, and writing to files that others own.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use crate::samples::assert_close;
use crate::shell::{assert_refused, printed_in, shell};

/// Raises the limit in steps until the job is done. Before that, it must be refused.
fn sweep(folder: &Path, arguments: &str) {
    for (option, start) in [("-v", 36_000.0), ("-d", 10_000.0)] {
        let limits = std::iter::successors(Some(start), |limit| Some(limit * 1.35)).take(18);
        let steps = limits
            .map(|limit: f64| format!("ulimit {option} {limit:.0}; colorfull {arguments} -o /dev/null"));
        let refusals = steps.into_iter().position(|line| {
            let output = shell(folder, &line);
            let message = String::from_utf8_lossy(&output.stderr);
            let is_refused =
                output.status.code() == Some(1) && message.contains(&format!("ulimit {option} of"));
            assert!(output.status.success() || is_refused, "{line}: {}, {message}", output.status);
            output.status.success()
        });
        assert!(refusals.is_some_and(|count| count > 0 || option == "-v"), "{arguments}: {refusals:?}");
    }
}

#[test]
fn matrices_are_done_or_refused_under_any_limit() {
    let folder = tempfile::tempdir().unwrap();
    for arguments in [
        "matrix --gluons 9 --rows 0:20",
        "matrix --gluons 9 --rows 0:2 --symbolic --format json",
        "correlator 1 2 --gluons 8 --rows 0:1",
        "correlator 1 3 --quarks 1 --gluons 6 --rows 0:50 --leading",
        "gamma 1 2 --gluons 9 --rows 0:1",
        "gamma 1 3 --gluons 12 --kind multiplet --rows 0:1",
        "basis --quarks 1 --gluons 5 --kind multiplet",
        "operator '[(T1+T2)^2, (T1+T3)^2]' --gluons 7 --rows 0:9 --factorised",
        "basis --quarks 2 --gluons 4 --kind orthogonal",
        "matrix --gluons 7 --plot a.png --format npy",
    ] {
        sweep(folder.path(), arguments);
    }
}

#[test]
fn sums_and_files_are_done_or_refused_under_any_limit() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("long.csv"), "1.5,".repeat(133_495) + "2\n").unwrap();
    fs::write(folder.join("many.csv"), "1.5,2,3\n".repeat(60_000)).unwrap();
    fs::write(folder.join("chains"), chains(7)).unwrap();
    printed_in(
        folder,
        "colorfull basis --gluons 8 -o basis; colorfull matrix --gluons 7 --rows 0:400 -o rows.npy",
    );
    for arguments in [
        "sum long.csv --gluons 9 --correlators",
        "sum many.csv --quarks 1 --gluons 2 --correlators --format json",
        "sum rows.npy --gluons 7",
        "matrix --basis basis --rows 0:1",
        "gamma 1 2 --basis chains --outside project",
        "matrix --basis chains --exact",
        "eval 'Tr(1,21,2,22,3,23,4,24,5,25,6,26,7,27)*Tr(1,3,5,7,2,4,6)*f(21,8,x)*f(x,9,y)*f(y,10,z)*f(z,11,u)*f(u,12,v)*f(v,13,14)'",
        "eval '[(1,21,2,22,3,23,4,24,5,25,6,26,7,27,8,28,9,29,10,30,11,31,12,32)(1,3,5,7,9,11,2,4,6,8,10,12)]'",
        "eval --casimirs 'Tr(1,2,3,4,5,6,7)*Tr(1,2,3,4,5,6,7)*Tr(11,12,13,14,15,16,17,18,11,12,13,14,15,16,17,18)'",
    ] {
        sweep(folder, arguments);
    }
}

/// The basis file of all chains of f's from gluon 1 to the last one.
pub fn chains(gluons: usize) -> String {
    let mut orderings = vec![vec![]];
    for gluon in 2..gluons {
        let insert =
            |old: Vec<usize>| (0..=old.len()).map(move |at| [&old[..at], &[gluon], &old[at..]].concat());
        orderings = orderings.into_iter().flat_map(insert).collect();
    }
    orderings.sort();
    let link = |at: usize| {
        if at == 0 {
            1
        } else if at == gluons - 2 {
            gluons
        } else {
            100 + at
        }
    };
    let chain = |ordering: &[usize]| {
        String::from_iter(
            ordering.iter().enumerate().map(|(at, a)| format!("f({},{a},{})", link(at), link(at + 1))),
        )
    };
    orderings.iter().enumerate().map(|(index, ordering)| format!("{index} [{}]\n", chain(ordering))).collect()
}

#[test]
fn the_chains_of_nine_gluons_are_an_ordinary_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("chains"), chains(9)).unwrap();
    fs::write(folder.path().join("first.csv"), "1".to_string() + &",0".repeat(5039)).unwrap();
    let square: f64 =
        printed_in(folder.path(), "colorfull sum first.csv --basis chains").trim().parse().unwrap();
    // Each f brings a factor of 2 TR Nc to the square.
    assert!((square - 8.0 * 3_f64.powi(7)).abs() < 1e-6, "{square}");
}

#[test]
fn a_row_of_ten_gluons_needs_little_more_than_itself() {
    let folder = tempfile::tempdir().unwrap();
    printed_in(folder.path(), "ulimit -d 60000; colorfull matrix --gluons 10 --rows 1334960: -o row.npy");
    let row =
        colorfull::text::read_amplitudes(folder.path().join("row.npy").as_path().into(), 1_334_961).unwrap();
    // Five rings of two gluons, each with the square TR² (Nc² − 1).
    assert_close(row[(0, 1_334_960)], 32.0);
}

#[test]
fn settings_are_understood_or_refused() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    for setting in
        ["COLORFULL_MEMORY_GB=lots", "COLORFULL_MEMORY_GB=-1", "COLORFULL_THREADS=two", "OMP_NUM_THREADS=1.5"]
    {
        assert_refused(folder, &format!("{setting} colorfull eval Nc"), setting.split_once('=').unwrap().0);
    }
    assert_refused(
        folder,
        "COLORFULL_MEMORY_GB=2G colorfull gamma 1 2 --gluons 11",
        "COLORFULL_MEMORY_GB is 2.0 GB",
    );
    assert_eq!(
        printed_in(folder, "COLORFULL_THREADS=1 OMP_NUM_THREADS=x COLORFULL_MEMORY_GB= colorfull eval 2"),
        "2 = 2\n"
    );
}

#[test]
fn a_batch_systems_memory_is_obeyed_without_a_cgroup() {
    let folder = tempfile::tempdir().unwrap();
    let job = |settings: &str| format!("{settings} colorfull gamma 1 2 --gluons 10 --rows 0:1 -o /dev/null");
    for settings in [
        "SLURM_MEM_PER_NODE=32",
        "SLURM_MEM_PER_NODE=32M",
        "SLURM_MEM_PER_CPU=8 SLURM_CPUS_ON_NODE=4",
        "SLURM_MEM_PER_GPU=16 SLURM_GPUS_ON_NODE=2",
    ] {
        assert_refused(folder.path(), &job(settings), "the job's memory in Slurm is 34 MB");
    }
    for settings in ["SLURM_MEM_PER_NODE=0", "SLURM_MEM_PER_NODE=32 COLORFULL_MEMORY_GB=4"] {
        assert_eq!(printed_in(folder.path(), &job(settings)), "");
    }
    assert_refused(folder.path(), &job("SLURM_MEM_PER_NODE=much"), "SLURM_MEM_PER_NODE");
    fs::write(folder.path().join("ad"), "TotalMemory = 9000\nMemory = 32\nMemoryProvisioned = 1\n").unwrap();
    assert_refused(folder.path(), &job("_CONDOR_MACHINE_AD=ad"), "the memory of the HTCondor slot is 34 MB");
    assert_eq!(printed_in(folder.path(), &job("_CONDOR_MACHINE_AD=unmounted")), "");
}

#[test]
fn a_refusal_shows_the_margin() {
    let job = "COLORFULL_MEMORY_GB=8.2 colorfull correlator 1 2 --gluons 11";
    assert_refused(tempfile::tempdir().unwrap().path(), job, "are in use and 802 MB must stay free");
}

#[cfg(target_os = "linux")]
#[test]
fn the_share_of_the_cores_is_obeyed() {
    assert_one_thread(&[("OMP_NUM_THREADS", "1")]);
    assert_one_thread(&[("SLURM_CPUS_PER_TASK", "1"), ("SLURM_CPUS_ON_NODE", "8")]);
    assert_one_thread(&[("SLURM_CPUS_ON_NODE", "1")]);
    assert_one_thread(&[("SLURM_CPUS_ON_NODE", "4"), ("SLURM_STEP_TASKS_PER_NODE", "4(x2),3")]);
}

#[cfg(target_os = "linux")]
fn assert_one_thread(settings: &[(&str, &str)]) {
    let mut job = std::process::Command::new(crate::shell::PROGRAM)
        .args(["matrix", "--gluons", "9", "--rows", "0:2", "-o", "/dev/null"])
        .env_clear()
        .envs(settings.iter().copied())
        .spawn()
        .unwrap();
    let mut most = 0;
    while job.try_wait().unwrap().is_none() {
        most = most.max(fs::read_dir(format!("/proc/{}/task", job.id())).map_or(0, Iterator::count));
    }
    assert_eq!(most, 1, "{settings:?}");
}

#[test]
fn a_file_keeps_its_other_names_and_its_owner() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let line = "echo something much longer > a; ln a b; colorfull eval Nc -o a; cat b; ls -A";
    assert_eq!(printed_in(folder, line), "Nc = 3\na\nb\n");
    assert_refused(folder, "trap '' XFSZ; ulimit -f 8; colorfull matrix --gluons 6 -o a", "cannot write a");
    assert_eq!(printed_in(folder, "cat b; rm b"), "Nc = 3\n");
    // Only root can give a file away.
    std::os::unix::fs::chown(folder.join("a"), Some(4321), Some(1234)).ok();
    let owner = || folder.join("a").metadata().map(|file| (file.uid(), file.gid())).unwrap();
    let before = owner();
    assert_eq!(printed_in(folder, "colorfull eval 2 -o a; cat a"), "2 = 2\n");
    assert_eq!(owner(), before);
}

#[test]
fn a_link_to_standard_output_adds_to_the_log() {
    let line = "ln -s /dev/stdout out; (echo start; colorfull eval Nc -o out; echo end) > log; cat log";
    assert_eq!(printed_in(tempfile::tempdir().unwrap().path(), line), "start\nNc = 3\nend\n");
}

/// Each job would fail for another reason later on.
#[test]
fn a_file_that_cannot_be_written_is_found_before_the_work() {
    let folder = tempfile::tempdir().unwrap();
    let too_long = "x".repeat(300);
    for job in
        ["basis --basis none", "matrix --basis none", "sum none --gluons 3", "eval '['", "product '[' '['"]
    {
        for file in ["missing/a", "new/", ".", &too_long] {
            assert_refused(folder.path(), &format!("colorfull {job} -o {file}"), "cannot write");
        }
    }
    assert_refused(folder.path(), "colorfull matrix --basis none --plot missing/a.png", "cannot write");
    assert_refused(folder.path(), "ln -s target link; colorfull eval '[' -o link", "column");
    assert_eq!(printed_in(folder.path(), "ls -A"), "link\n");
}
