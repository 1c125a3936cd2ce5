# Builds the Rust half with cargo, always optimised, and sets
#   colorfull_rust_archive, colorfull_command, colorfull_bridge_includes.

find_program(COLORFULL_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin")
if(NOT COLORFULL_CARGO)
  message(FATAL_ERROR "Building ColorFullRs needs Rust's cargo (an installed ColorFullRs does not).")
endif()
set(COLORFULL_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo keeps what it builds")

set(colorfull_rust_archive "${COLORFULL_CARGO_TARGET_DIR}/release/libcolorfull.a")
set(colorfull_command "${COLORFULL_CARGO_TARGET_DIR}/release/colorfull")
set(colorfull_bridge_includes "${COLORFULL_CARGO_TARGET_DIR}/cxxbridge" "${PROJECT_BINARY_DIR}/bridge")

# The generated headers name the sources as "colorfull/...".
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/bridge/colorfull")
file(CREATE_LINK "${PROJECT_SOURCE_DIR}/cpp" "${PROJECT_BINARY_DIR}/bridge/colorfull/cpp" SYMBOLIC)

set(cargo "${CMAKE_COMMAND}" -E env --unset=CARGO_BUILD_TARGET "CXX=${CMAKE_CXX_COMPILER}" "${COLORFULL_CARGO}")
set(cargo_options --release --locked --target-dir "${COLORFULL_CARGO_TARGET_DIR}")

# Cargo knows what is out of date, so these always run.
add_custom_target(colorfull_rust
  COMMAND ${cargo} rustc ${cargo_options} --lib --crate-type staticlib --no-default-features --features bridge
  BYPRODUCTS "${colorfull_rust_archive}"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" USES_TERMINAL VERBATIM)
add_custom_target(colorfull_cli ALL
  COMMAND ${cargo} build ${cargo_options} --bin colorfull
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" USES_TERMINAL VERBATIM)
add_dependencies(colorfull_cli colorfull_rust)
