# ColorFullRs::ColorFull and ColorFullRs::ColorFull_static: the C++ classes together with the Rust half.

file(GLOB colorfull_sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/cpp/*.cc" "${PROJECT_SOURCE_DIR}/cpp/bridge/*.cc")

# What the Rust half needs from the system is known only once it is built, so the linker reads it from a file.
set(colorfull_system_libraries "-Wl,@\"${colorfull_native_libraries}\"")
# A C or Fortran program is linked without the C++ runtime, unless the static library asks for it.
set(colorfull_cxx_runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(FILTER colorfull_cxx_runtime INCLUDE REGEX "^(stdc|c)\\+\\+(abi)?$")
list(REMOVE_DUPLICATES colorfull_cxx_runtime)

# Gives a target what it needs to call the bridge.
function(colorfull_use_bridge target)
  add_dependencies(${target} colorfull_rust)
  target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}/include")
  target_include_directories(${target} SYSTEM PRIVATE ${colorfull_bridge_includes})
  # A parent project without a build type must not get a slow library.
  target_compile_options(${target} PRIVATE ${colorfull_warnings} $<$<CONFIG:>:-O2>)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
endfunction()

add_library(colorfull_objects OBJECT ${colorfull_sources})
colorfull_use_bridge(colorfull_objects)
set_target_properties(colorfull_objects PROPERTIES CXX_STANDARD 11 CXX_EXTENSIONS OFF VISIBILITY_INLINES_HIDDEN ON)
# Calls within the library need not go through the dynamic linker.
target_compile_options(colorfull_objects PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
# The files are short and their headers long. A linter wants them one by one, though.
if(NOT CMAKE_EXPORT_COMPILE_COMMANDS)
  set_target_properties(colorfull_objects PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 11)
endif()

add_library(ColorFull SHARED $<TARGET_OBJECTS:colorfull_objects>)
target_link_libraries(ColorFull PRIVATE "${colorfull_rust_archive}" ${colorfull_system_libraries})
set_target_properties(ColorFull PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

# Exports only the symbols that a list in this folder names.
function(colorfull_limit_exports target list)
  if(APPLE)
    target_link_options(${target} PRIVATE "LINKER:-exported_symbol,*ColorFull*" "LINKER:-exported_symbol,_colorfull_*"
                        "LINKER:-dead_strip")
  else()
    target_link_options(${target} PRIVATE "LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/${list}"
                        "LINKER:--gc-sections")
    set_property(TARGET ${target} APPEND PROPERTY LINK_DEPENDS "${PROJECT_SOURCE_DIR}/cmake/${list}")
  endif()
endfunction()
colorfull_limit_exports(ColorFull exports.map)

# One archive holds both halves, so that -lColorFull is all that a static link needs.
set(stamp "${PROJECT_BINARY_DIR}/rust_archive_stamp.cc")
add_custom_command(OUTPUT "${stamp}" COMMAND "${CMAKE_COMMAND}" -E touch "${stamp}" DEPENDS "${colorfull_rust_archive}")
add_library(ColorFull_static STATIC $<TARGET_OBJECTS:colorfull_objects> "${stamp}")
# Rust's standard library carries LLVM bitcode, and an ar with an older LLVM plugin would not index it.
set(copy_archive "${CMAKE_COMMAND}" -E copy)
if(CMAKE_OBJCOPY AND NOT APPLE)
  set(copy_archive "${CMAKE_OBJCOPY}" --remove-section=.llvmbc --remove-section=.llvmcmd --strip-debug)
endif()
add_custom_command(TARGET ColorFull_static POST_BUILD
  COMMAND ${copy_archive} "${colorfull_rust_archive}" $<TARGET_FILE:ColorFull_static>
  COMMAND "${CMAKE_AR}" qs $<TARGET_FILE:ColorFull_static> $<TARGET_OBJECTS:colorfull_objects>
  COMMAND_EXPAND_LISTS VERBATIM)
target_link_libraries(ColorFull_static INTERFACE
  "$<$<NOT:$<LINK_LANGUAGE:CXX>>:${colorfull_cxx_runtime}>" "$<BUILD_INTERFACE:${colorfull_system_libraries}>")
set_target_properties(ColorFull_static PROPERTIES OUTPUT_NAME ColorFull)

# Before CMake 3.22, a project without C++ fails on a target that asks for a standard of it.
get_directory_property(colorfull_top_has_cxx DIRECTORY "${CMAKE_SOURCE_DIR}" DEFINITION CMAKE_CXX_COMPILER_LOADED)
foreach(library ColorFull ColorFull_static)
  add_library(ColorFullRs::${library} ALIAS ${library})
  add_dependencies(${library} colorfull_rust)
  if(colorfull_top_has_cxx)
    target_compile_features(${library} INTERFACE $<BUILD_INTERFACE:cxx_std_11>)
  endif()
  # "ColorFull/Core/X.h", "Core/X.h" and "X.h"
  foreach(folder include include/ColorFull include/ColorFull/Core)
    target_include_directories(${library} INTERFACE
      "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/${folder}>" "$<INSTALL_INTERFACE:${folder}>")
  endforeach()
endforeach()
