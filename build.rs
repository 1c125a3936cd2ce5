//! With the `bridge` feature, generates and compiles the C++ side of the cxx bridges.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(debug_containers)");
    #[cfg(feature = "bridge")]
    compile_bridges();
}

#[cfg(feature = "bridge")]
fn compile_bridges() {
    let bridges = [
        "poly",
        "color",
        "basis",
        "text",
        "matchbox",
        "sum",
        "evolution",
        "multiplet",
        "conversion",
        "operators",
        "orthogonal",
        "vector",
    ]
    .map(|name| format!("src/ffi/{name}.rs"));
    // CMake includes the generated headers as "colorfull/src/ffi/NAME.rs.h".
    cxx_build::CFG.include_prefix = "colorfull";
    let mut build: cc::Build = cxx_build::bridges(&bridges);
    build.include("include").std("c++11").pic(true).flag_if_supported("-fvisibility=hidden");
    // In libstdc++'s debug mode a std::vector is larger.
    let macros = cc::Build::new()
        .cpp(true)
        .include("include")
        .flag("-dM")
        .flag("-xc++")
        .file("cpp/bridge/layout.h")
        .expand();
    if String::from_utf8_lossy(&macros).contains("#define _GLIBCXX_DEBUG ") {
        println!("cargo::rustc-cfg=debug_containers");
    }
    build.compile("colorfull_bridges");
    for file in bridges.iter().map(String::as_str).chain(["cpp/bridge/layout.h", "cpp/bridge/objects.h"]) {
        println!("cargo::rerun-if-changed={file}");
    }
}
