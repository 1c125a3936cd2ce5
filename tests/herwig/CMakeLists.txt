if(NOT TARGET HwColorFull)
  add_test(NAME herwig_plugin COMMAND "${CMAKE_COMMAND}" -E echo "skipped: no Herwig was found")
  set_tests_properties(herwig_plugin PROPERTIES SKIP_REGULAR_EXPRESSION skipped)
  return()
endif()

string(REGEX MATCH "-L([^ ]+)" thepeg_folder "${herwig_ldflags}")
find_library(THEPEG_LIBRARY ThePEG HINTS "${CMAKE_MATCH_1}" REQUIRED)
find_library(HERWIG_API_LIBRARY HerwigAPI HINTS "${herwig_libdir}" REQUIRED)
find_file(HERWIG_LIBRARY Herwig.so HINTS "${herwig_libdir}" REQUIRED)

# Builds a program that calls Herwig, and knows where our libraries are.
function(colorfull_add_herwig_program target source)
  colorfull_add_program(${target} ${source})
  set_target_properties(${target} PROPERTIES CXX_STANDARD 14 ENABLE_EXPORTS ON POSITION_INDEPENDENT_CODE ON)
  target_link_libraries(${target} PRIVATE colorfull_herwig_headers "${HERWIG_LIBRARY}" "${HERWIG_API_LIBRARY}"
                        "${THEPEG_LIBRARY}" ${CMAKE_DL_LIBS})
  # Herwig's libraries may need a newer C++ runtime than this compiler's, and then bring it along.
  target_link_options(${target} PRIVATE "LINKER:--allow-shlib-undefined")
  set_target_properties(${target} PROPERTIES BUILD_RPATH "${herwig_prefix}/lib")
  add_dependencies(${target} HwColorFull)
  target_compile_definitions(${target} PRIVATE PLUGIN="$<TARGET_FILE:HwColorFull>")
  if(TARGET HwColorFullShower)
    add_dependencies(${target} HwColorFullShower)
    target_compile_definitions(${target} PRIVATE SHOWER="$<TARGET_FILE:HwColorFullShower>")
  endif()
endfunction()

function(colorfull_add_herwig_test name)
  colorfull_add_herwig_program(test_herwig_${name} ${name}.cc)
  target_link_libraries(test_herwig_${name} PRIVATE colorfull_check)
  add_test(NAME herwig_${name} COMMAND test_herwig_${name})
endfunction()

colorfull_add_herwig_test(plugin)
if(NOT TARGET HwColorFullShower)
  return()
endif()
colorfull_add_herwig_test(sums)
colorfull_add_herwig_test(shower)
# Only a whole run could otherwise tie a process to its matrix element.
target_compile_options(test_herwig_shower PRIVATE -fno-access-control)

add_test(NAME herwig_preload_is_harmless COMMAND "${CMAKE_COMMAND}" -DREADELF=${CMAKE_READELF}
         -DLIBRARY=$<TARGET_FILE:HwColorFullShower> -P "${CMAKE_CURRENT_SOURCE_DIR}/harmless.cmake")

# For test_runs.py.
add_library(referee MODULE referee.cc)
target_link_libraries(referee PRIVATE colorfull_herwig_headers)
target_compile_options(referee PRIVATE ${colorfull_warnings} -O2 -fcx-limited-range)
set_target_properties(referee PROPERTIES PREFIX "" CXX_STANDARD 14)
