//! With the `bridge` feature, generates and compiles the C++ side of the cxx bridges.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "bridge")]
    compile_bridges();
}

#[cfg(feature = "bridge")]
fn compile_bridges() {
    let bridges = ["poly", "color", "basis", "text", "matchbox", "sum", "evolution", "multiplet"]
        .map(|name| format!("src/ffi/{name}.rs"));
    // CMake includes the generated headers as "colorfull/src/ffi/NAME.rs.h".
    cxx_build::CFG.include_prefix = "colorfull";
    let mut build: cc::Build = cxx_build::bridges(&bridges);
    build.include("include").std("c++11").pic(true).flag_if_supported("-fvisibility=hidden");
    build.compile("colorfull_bridges");
    for file in bridges.iter().map(String::as_str).chain(["cpp/bridge/rows.h"]) {
        println!("cargo::rerun-if-changed={file}");
    }
}
