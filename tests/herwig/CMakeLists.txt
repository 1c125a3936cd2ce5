if(NOT TARGET HwColorFull)
  add_test(NAME herwig_plugin COMMAND "${CMAKE_COMMAND}" -E echo "skipped: no Herwig was found")
  set_tests_properties(herwig_plugin PROPERTIES SKIP_REGULAR_EXPRESSION skipped)
  return()
endif()

string(REGEX MATCH "-L([^ ]+)" thepeg_folder "${herwig_ldflags}")
find_library(THEPEG_LIBRARY ThePEG HINTS "${CMAKE_MATCH_1}" REQUIRED)
find_library(HERWIG_API_LIBRARY HerwigAPI HINTS "${herwig_libdir}" REQUIRED)
find_file(HERWIG_LIBRARY Herwig.so HINTS "${herwig_libdir}" REQUIRED)

colorfull_add_program(test_herwig_plugin plugin.cc)
set_target_properties(test_herwig_plugin PROPERTIES CXX_STANDARD 14 ENABLE_EXPORTS ON)
target_compile_definitions(test_herwig_plugin PRIVATE PLUGIN="$<TARGET_FILE:HwColorFull>")
target_link_libraries(test_herwig_plugin PRIVATE colorfull_check colorfull_herwig_headers "${HERWIG_LIBRARY}"
                      "${HERWIG_API_LIBRARY}" "${THEPEG_LIBRARY}" ${CMAKE_DL_LIBS})
add_dependencies(test_herwig_plugin HwColorFull)
add_test(NAME herwig_plugin COMMAND test_herwig_plugin)
