if(NOT TARGET HwColorFull)
  add_test(NAME herwig_plugin COMMAND "${CMAKE_COMMAND}" -E echo "skipped: no Herwig was found")
  set_tests_properties(herwig_plugin PROPERTIES SKIP_REGULAR_EXPRESSION skipped)
  return()
endif()

string(REGEX MATCH "-L([^ ]+)" thepeg_folder "${herwig_ldflags}")
find_library(THEPEG_LIBRARY ThePEG HINTS "${CMAKE_MATCH_1}" REQUIRED)
find_library(HERWIG_API_LIBRARY HerwigAPI HINTS "${herwig_libdir}" REQUIRED)
find_file(HERWIG_LIBRARY Herwig.so HINTS "${herwig_libdir}" REQUIRED)

function(colorfull_add_herwig_test name)
  colorfull_add_program(test_herwig_${name} ${name}.cc)
  set_target_properties(test_herwig_${name} PROPERTIES CXX_STANDARD 14 ENABLE_EXPORTS ON POSITION_INDEPENDENT_CODE ON)
  target_compile_definitions(test_herwig_${name} PRIVATE PLUGIN="$<TARGET_FILE:HwColorFull>")
  target_link_libraries(test_herwig_${name} PRIVATE colorfull_check colorfull_herwig_headers "${HERWIG_LIBRARY}"
                        "${HERWIG_API_LIBRARY}" "${THEPEG_LIBRARY}" ${CMAKE_DL_LIBS})
  # Herwig's libraries may need a newer C++ runtime than this compiler's, and then bring it along.
  target_link_options(test_herwig_${name} PRIVATE "LINKER:--allow-shlib-undefined")
  set_target_properties(test_herwig_${name} PROPERTIES BUILD_RPATH "${herwig_prefix}/lib")
  add_dependencies(test_herwig_${name} HwColorFull)
  add_test(NAME herwig_${name} COMMAND test_herwig_${name})
endfunction()

colorfull_add_herwig_test(plugin)
if(TARGET HwColorFullShower)
  colorfull_add_herwig_test(shower)
  target_compile_definitions(test_herwig_shower PRIVATE SHOWER="$<TARGET_FILE:HwColorFullShower>")
  # Only a whole run could otherwise tie a process to its matrix element.
  target_compile_options(test_herwig_shower PRIVATE -fno-access-control)
  add_dependencies(test_herwig_shower HwColorFullShower)
endif()
