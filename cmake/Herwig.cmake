# HwColorFull.so, the Matchbox plugin, and HwColorFullShower.so. Each holds the Rust half, so it is one file to copy.

set(COLORFULL_HERWIG AUTO CACHE STRING "Build the Herwig plugin: ON, OFF, or AUTO if herwig-config is found")
set_property(CACHE COLORFULL_HERWIG PROPERTY STRINGS AUTO ON OFF)

add_library(colorfull_matchbox STATIC EXCLUDE_FROM_ALL "${PROJECT_SOURCE_DIR}/cpp/herwig/Matchbox_tables.cc")
colorfull_use_bridge(colorfull_matchbox)
target_link_libraries(colorfull_matchbox PUBLIC ColorFull_static)
set_target_properties(colorfull_matchbox PROPERTIES CXX_STANDARD 11)

# For compiling the shower and the sums into a Herwig tree.
set(replacements "${PROJECT_SOURCE_DIR}/cpp/herwig/replacements")
install(DIRECTORY "${replacements}/" DESTINATION share/ColorFullRs/herwig)

include("${CMAKE_CURRENT_LIST_DIR}/HerwigHeaders.cmake")
if(NOT TARGET colorfull_herwig_headers)
  return()
endif()
message(STATUS "ColorFullRs: building the Herwig plugin with ${HERWIG_CONFIG}")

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
  colorfull_do_without_herwig(STATUS HwColorFullShower.so "it needs LD_PRELOAD, which macOS lacks.")
  return()
endif()
execute_process(COMMAND "${herwig_prefix}/bin/Herwig" --version OUTPUT_VARIABLE herwig_version)
# As the running program spells it: "Herwig 7.3.0 / ThePEG 2.3.0".
string(STRIP "${herwig_version}" herwig_version)
string(REPLACE "\n" " / " herwig_version "${herwig_version}")
if(NOT herwig_version)
  colorfull_do_without_herwig(WARNING HwColorFullShower.so "${herwig_prefix}/bin/Herwig --version does not run.")
  return()
endif()

# A method's symbol spells out its arguments, so any Herwig that has all of ours has the interface that we need.
file(READ "${replacements}/Replaced_symbols.h" replaced_symbols)
string(REGEX REPLACE "\" *\\\\\n *\"" "" replaced_symbols "${replaced_symbols}")
string(REGEX MATCHALL "_ZN[A-Za-z0-9_]+" replaced_symbols "${replaced_symbols}")
execute_process(COMMAND "${CMAKE_NM}" -D --defined-only "${herwig_libdir}/Herwig.so" OUTPUT_VARIABLE herwig_symbols)
foreach(symbol IN LISTS replaced_symbols)
  string(FIND "${herwig_symbols}" " ${symbol}\n" place)
  if(place EQUAL -1)
    colorfull_do_without_herwig(WARNING HwColorFullShower.so
      "${herwig_libdir}/Herwig.so lacks a method that Herwig 7.2 and 7.3 have. c++filt gives its name from ${symbol}")
    return()
  endif()
endforeach()

add_library(colorfull_payload MODULE "${replacements}/DensityOperator.cc" "${replacements}/ColourBasis_sums.cc"
            "${replacements}/Setup_checks.cc")
colorfull_use_bridge(colorfull_payload)
colorfull_limit_exports(colorfull_payload shower.map)
target_link_libraries(colorfull_payload PRIVATE ColorFull_static colorfull_herwig_headers)
# The source below must name the file, in any configuration.
set(payload "${PROJECT_BINARY_DIR}/payload/libcolorfull_payload.so")
set_target_properties(colorfull_payload PROPERTIES CXX_STANDARD 14 LIBRARY_OUTPUT_DIRECTORY "$<1:${PROJECT_BINARY_DIR}/payload>")

# This holds the payload, and needs only the C library, whatever the flags of the build are.
add_library(HwColorFullShower MODULE "${PROJECT_SOURCE_DIR}/cpp/herwig/preload.cc")
add_dependencies(HwColorFullShower colorfull_payload)
set_source_files_properties("${PROJECT_SOURCE_DIR}/cpp/herwig/preload.cc" PROPERTIES OBJECT_DEPENDS "${payload}")
colorfull_limit_exports(HwColorFullShower shower.map)
target_compile_definitions(HwColorFullShower PRIVATE COLORFULLRS_PAYLOAD="${payload}")
target_compile_options(HwColorFullShower PRIVATE ${colorfull_warnings} -O2 -U_GLIBCXX_ASSERTIONS -U_GLIBCXX_DEBUG
                       -fno-exceptions -fasynchronous-unwind-tables -fno-sanitize=all -fno-lto)
target_link_options(HwColorFullShower PRIVATE -nodefaultlibs -fno-sanitize=all "LINKER:--no-undefined")
target_link_libraries(HwColorFullShower PRIVATE ${CMAKE_DL_LIBS} c)
set_target_properties(HwColorFullShower PROPERTIES PREFIX "" SUFFIX .so CXX_STANDARD 14 SKIP_BUILD_RPATH ON INSTALL_RPATH "")
foreach(target colorfull_payload HwColorFullShower)
  target_compile_definitions(${target} PRIVATE COLORFULLRS_PRELOAD_FOR="${herwig_version}")
endforeach()
install(TARGETS HwColorFullShower DESTINATION lib/ColorFull/Herwig)
