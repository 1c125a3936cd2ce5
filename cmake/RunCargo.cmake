# Builds the archive and the command for this machine or for RUST_TARGET, and links RESULTS to where they are.

file(READ "${FLAGS_FILE}" flags)
set(ENV{CXX} "${CXX}")
set(ENV{CXXFLAGS} "${flags}")
set(ENV{CC_SHELL_ESCAPED_FLAGS} 1)
unset(ENV{CARGO_BUILD_TARGET})
# A copy, because not every way of unpacking the source leaves the script executable.
file(COPY "${CMAKE_CURRENT_LIST_DIR}/list-native-libraries" DESTINATION "${TARGET_DIR}"
     FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE)
set(ENV{RUSTC_WORKSPACE_WRAPPER} "${TARGET_DIR}/list-native-libraries")

# Only --target overrules a [build] target in the user's configuration. But then cargo shares no crate with
# its code generators, and it has no stable way to ask whether there is one. So it gets an empty crate to build.
set(probe "${RESULTS}-probe")
file(REMOVE_RECURSE "${probe}")
file(WRITE "${probe}/src/lib.rs" "")
file(WRITE "${probe}/Cargo.toml" "[package]\nname = 'probe'\nedition = '2021'\n[workspace]\n")
execute_process(COMMAND "${CARGO}" build --offline --manifest-path "${probe}/Cargo.toml" --target-dir "${probe}"
                OUTPUT_QUIET ERROR_QUIET)
set(folder "${TARGET_DIR}")
if(RUST_TARGET)
  string(MAKE_C_IDENTIFIER "CARGO_TARGET_${RUST_TARGET}_LINKER" linker)
  string(TOUPPER "${linker}" linker)
  if(NOT DEFINED ENV{${linker}})
    set(ENV{${linker}} "${CXX}")
  endif()
  set(ENV{TARGET_AR} "${AR}")
  set(target --target "${RUST_TARGET}")
  string(APPEND folder "/${RUST_TARGET}")
elseif(NOT EXISTS "${probe}/debug/libprobe.rlib")
  execute_process(COMMAND "${CARGO}" -vV OUTPUT_VARIABLE version)
  string(REGEX MATCH "host: ([^\n]+)" host "${version}")
  set(target --target "${CMAKE_MATCH_1}")
  string(APPEND folder "/${CMAKE_MATCH_1}")
endif()

execute_process(COMMAND "${CARGO}" build --release --locked --package colorfullrs --package colorfullrs-archive
                        --target-dir "${TARGET_DIR}" ${target} RESULT_VARIABLE status)
if(status)
  message(FATAL_ERROR "cargo failed. If it could not download, see \"Without a network\" in docs/migration.md.")
endif()
file(CREATE_LINK "${folder}" "${RESULTS}" SYMBOLIC)
