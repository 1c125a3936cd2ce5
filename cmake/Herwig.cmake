# HwColorFull.so, the Matchbox plugin, and HwColorFullShower.so. Each holds the Rust half, so it is one file to copy.

set(COLORFULL_HERWIG AUTO CACHE STRING "Build the Herwig plugin: ON, OFF, or AUTO if herwig-config is found")
set_property(CACHE COLORFULL_HERWIG PROPERTY STRINGS AUTO ON OFF)

add_library(colorfull_matchbox STATIC EXCLUDE_FROM_ALL "${PROJECT_SOURCE_DIR}/cpp/herwig/Matchbox_tables.cc")
colorfull_use_bridge(colorfull_matchbox)
target_link_libraries(colorfull_matchbox PUBLIC ColorFull_static)
set_target_properties(colorfull_matchbox PROPERTIES CXX_STANDARD 11)

# For compiling the shower into a Herwig tree.
install(FILES "${PROJECT_SOURCE_DIR}/cpp/herwig/DensityOperator.cc" "${PROJECT_SOURCE_DIR}/cpp/herwig/Shower_colours.h"
        DESTINATION share/ColorFullRs/herwig)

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
string(REGEX MATCH "-L([^ ]+)" thepeg_folder "${herwig_ldflags}")
find_library(THEPEG_LIBRARY ThePEG HINTS "${CMAKE_MATCH_1}")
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

if(APPLE)
  message(STATUS "ColorFullRs: not building HwColorFullShower.so, which needs LD_PRELOAD")
  return()
endif()
execute_process(COMMAND "${herwig_prefix}/bin/Herwig" --version OUTPUT_VARIABLE herwig_version)
# As the running program spells it: "Herwig 7.3.0 / ThePEG 2.3.0".
string(STRIP "${herwig_version}" herwig_version)
string(REPLACE "\n" " / " herwig_version "${herwig_version}")
if(NOT herwig_version MATCHES "^Herwig 7\\.3[. ]")
  message(WARNING "Not building HwColorFullShower.so: it needs Herwig 7.3, and ${herwig_prefix}/bin/Herwig "
                  "gives the version \"${herwig_version}\".")
  return()
endif()

# A preloaded library must load into any program, so it leaves no symbol open.
add_library(HwColorFullShower MODULE "${PROJECT_SOURCE_DIR}/cpp/herwig/DensityOperator.cc")
colorfull_use_bridge(HwColorFullShower)
colorfull_limit_exports(HwColorFullShower shower.map)
target_link_libraries(HwColorFullShower PRIVATE ColorFull_static colorfull_herwig_headers "${THEPEG_LIBRARY}")
target_link_options(HwColorFullShower PRIVATE "LINKER:--no-undefined")
target_compile_definitions(HwColorFullShower PRIVATE COLORFULLRS_PRELOAD_FOR="${herwig_version}")
set_target_properties(HwColorFullShower PROPERTIES PREFIX "" SUFFIX .so CXX_STANDARD 14 INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS HwColorFullShower DESTINATION lib/ColorFull/Herwig)
