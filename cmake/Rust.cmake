# Builds the Rust half with cargo, always optimised, and sets
#   colorfull_rust_archive, colorfull_command, colorfull_bridge_includes,
#   colorfull_native_libraries (a file in which the build lists what the archive needs from the system).

find_program(COLORFULL_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin")
if(NOT COLORFULL_CARGO)
  message(FATAL_ERROR "Building ColorFullRs needs Rust's cargo (an installed ColorFullRs does not).")
endif()
set(COLORFULL_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo keeps what it builds")

set(COLORFULL_RUST_TARGET "" CACHE STRING "Rust's name for the machine, such as aarch64-unknown-linux-gnu, when cross-compiling")
if(CMAKE_CROSSCOMPILING AND NOT COLORFULL_RUST_TARGET AND NOT CMAKE_SYSTEM_PROCESSOR STREQUAL CMAKE_HOST_SYSTEM_PROCESSOR)
  message(FATAL_ERROR "To cross-compile ColorFullRs, set COLORFULL_RUST_TARGET, such as aarch64-unknown-linux-gnu.")
endif()
set(COLORFULL_RUST_BUILT "" CACHE STRING "For scripts/test: a profile that cargo has built already, to use as it is")
mark_as_advanced(COLORFULL_RUST_BUILT)
set(profile release)
if(COLORFULL_RUST_BUILT)
  set(profile ${COLORFULL_RUST_BUILT})
endif()

# RunCargo.cmake links this to the folder in which cargo has put its results.
set(results "${PROJECT_BINARY_DIR}/rust")
set(colorfull_rust_archive "${results}/${profile}/libcolorfull_archive.a")
set(colorfull_command "${results}/${profile}/colorfull")
set(colorfull_native_libraries "${results}/${profile}/deps/native-libraries")
set(colorfull_bridge_includes "${results}/cxxbridge" "${PROJECT_BINARY_DIR}/bridge")
if(NOT IS_SYMLINK "${results}")
  file(MAKE_DIRECTORY "${COLORFULL_CARGO_TARGET_DIR}")
  file(CREATE_LINK "${COLORFULL_CARGO_TARGET_DIR}" "${results}" SYMBOLIC)
endif()

# The generated headers name the sources as "colorfull/...".
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/bridge/colorfull")
file(CREATE_LINK "${PROJECT_SOURCE_DIR}/cpp" "${PROJECT_BINARY_DIR}/bridge/colorfull/cpp" SYMBOLIC)

if(COLORFULL_RUST_BUILT)
  add_custom_target(colorfull_rust)
  return()
endif()

# Cargo compiles the C++ half of the bridge, which must have the same ABI as the rest.
string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
separate_arguments(flags UNIX_COMMAND "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${build_type}}")
get_directory_property(options COMPILE_OPTIONS)
get_directory_property(definitions COMPILE_DEFINITIONS)
list(TRANSFORM definitions PREPEND -D)
list(FILTER options INCLUDE REGEX "^-(D|U|stdlib=)")
list(APPEND flags ${options} ${definitions})
# Left out are the flags that leave the ABI alone: cargo has its own optimisation, generated code is not ours
# to be warned about, and the command is linked without the run-time library of any instrumentation.
list(FILTER flags EXCLUDE REGEX "^-(O|g$|g[0-9]|W[^p]|Wp[^,]|DNDEBUG$|f(no-)?sanitize|fprofile|ftest-coverage|-coverage|flto|pg$)|[$]<")
list(TRANSFORM flags REPLACE "([\"' \\])" "\\\\\\1")
list(JOIN flags " " flags)
file(GENERATE OUTPUT "${PROJECT_BINARY_DIR}/bridge/flags" CONTENT "${flags}")

# Cargo knows what is out of date, so this always runs.
add_custom_target(colorfull_rust
  COMMAND "${CMAKE_COMMAND}" "-DCARGO=${COLORFULL_CARGO}" "-DCXX=${CMAKE_CXX_COMPILER}"
          "-DFLAGS_FILE=${PROJECT_BINARY_DIR}/bridge/flags" "-DTARGET_DIR=${COLORFULL_CARGO_TARGET_DIR}"
          "-DRUST_TARGET=${COLORFULL_RUST_TARGET}" "-DAR=${CMAKE_AR}"
          "-DRESULTS=${results}" -P "${PROJECT_SOURCE_DIR}/cmake/RunCargo.cmake"
  BYPRODUCTS "${colorfull_rust_archive}"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" USES_TERMINAL VERBATIM)
