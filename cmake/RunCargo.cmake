# Builds the archive and the command for this machine, and links RESULTS to where they are.

file(READ "${FLAGS_FILE}" flags)
set(ENV{CXX} "${CXX}")
set(ENV{CXXFLAGS} "${flags}")
set(ENV{CC_SHELL_ESCAPED_FLAGS} 1)
unset(ENV{CARGO_BUILD_TARGET})

# Only --target overrules a [build] target in the user's configuration. But then cargo shares no crate with
# its code generators, and it has no stable way to ask whether there is one. So it gets an empty crate to build.
set(probe "${RESULTS}-probe")
file(REMOVE_RECURSE "${probe}")
file(WRITE "${probe}/src/lib.rs" "")
file(WRITE "${probe}/Cargo.toml" "[package]\nname = 'probe'\nedition = '2021'\n[workspace]\n")
execute_process(COMMAND "${CARGO}" build --offline --manifest-path "${probe}/Cargo.toml" --target-dir "${probe}"
                OUTPUT_QUIET ERROR_QUIET)
set(folder "${TARGET_DIR}")
if(NOT EXISTS "${probe}/debug/libprobe.rlib")
  execute_process(COMMAND "${CARGO}" -vV OUTPUT_VARIABLE version)
  string(REGEX MATCH "host: ([^\n]+)" host "${version}")
  set(target --target "${CMAKE_MATCH_1}")
  string(APPEND folder "/${CMAKE_MATCH_1}")
endif()

execute_process(COMMAND "${CARGO}" build --release --locked --workspace --target-dir "${TARGET_DIR}" ${target}
                RESULT_VARIABLE status)
if(status)
  message(FATAL_ERROR "cargo failed. If it could not download, see \"Without a network\" in docs/migration.md.")
endif()
file(CREATE_LINK "${folder}" "${RESULTS}" SYMBOLIC)
