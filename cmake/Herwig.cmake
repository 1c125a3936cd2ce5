# HwColorFull.so, the Matchbox plugin. It holds the Rust half itself, so it is one file to copy.

set(COLORFULL_HERWIG AUTO CACHE STRING "Build the Herwig plugin: ON, OFF, or AUTO if herwig-config is found")
set_property(CACHE COLORFULL_HERWIG PROPERTY STRINGS AUTO ON OFF)

add_library(colorfull_matchbox STATIC EXCLUDE_FROM_ALL "${PROJECT_SOURCE_DIR}/cpp/herwig/Matchbox_tables.cc")
colorfull_use_bridge(colorfull_matchbox)
target_link_libraries(colorfull_matchbox PUBLIC ColorFull_static)
set_target_properties(colorfull_matchbox PROPERTIES CXX_STANDARD 11)

if(COLORFULL_HERWIG)
  find_program(HERWIG_CONFIG herwig-config)
endif()
if(NOT COLORFULL_HERWIG OR NOT HERWIG_CONFIG)
  if(COLORFULL_HERWIG AND NOT COLORFULL_HERWIG STREQUAL "AUTO")
    message(FATAL_ERROR "COLORFULL_HERWIG is on, but there is no herwig-config: put it on PATH or set HERWIG_CONFIG.")
  endif()
  message(STATUS "ColorFullRs: not building the Herwig plugin")
  return()
endif()
message(STATUS "ColorFullRs: building the Herwig plugin with ${HERWIG_CONFIG}")

foreach(setting cppflags ldflags libdir prefix)
  execute_process(COMMAND "${HERWIG_CONFIG}" --${setting} OUTPUT_VARIABLE herwig_${setting} OUTPUT_STRIP_TRAILING_WHITESPACE)
endforeach()
separate_arguments(herwig_flags UNIX_COMMAND "${herwig_cppflags}")

# Herwig's headers count as system headers: their warnings are not ours to mend.
add_library(colorfull_herwig_headers INTERFACE)
foreach(flag IN LISTS herwig_flags)
  if(flag MATCHES "^-I(.+)")
    target_include_directories(colorfull_herwig_headers SYSTEM INTERFACE "${CMAKE_MATCH_1}")
  else()
    target_compile_options(colorfull_herwig_headers INTERFACE "${flag}")
  endif()
endforeach()

# Herwig's and ThePEG's symbols come from the program that loads the plugin.
add_library(HwColorFull MODULE "${PROJECT_SOURCE_DIR}/cpp/herwig/TraceBasis.cc")
colorfull_use_bridge(HwColorFull)
target_link_libraries(HwColorFull PRIVATE colorfull_matchbox colorfull_herwig_headers)
target_compile_definitions(HwColorFull PRIVATE COLORFULLRS_VERSION="${PROJECT_VERSION}")
set_target_properties(HwColorFull PROPERTIES PREFIX "" SUFFIX .so CXX_STANDARD 14)
if(APPLE)
  target_link_options(HwColorFull PRIVATE "LINKER:-undefined,dynamic_lookup")
else()
  target_link_options(HwColorFull PRIVATE "LINKER:--exclude-libs,ALL" "LINKER:--gc-sections")
endif()
# Not lib/Herwig: sharing a prefix with Herwig must not overwrite its own plugin.
install(TARGETS HwColorFull DESTINATION lib/ColorFull/Herwig)
