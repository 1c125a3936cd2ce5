# The module, as the examples and the benchmarks use it too.
add_library(colorfull_fortran STATIC "${PROJECT_SOURCE_DIR}/include/ColorFull/colorfull.f90")
set_target_properties(colorfull_fortran PROPERTIES Fortran_MODULE_DIRECTORY modules)
target_include_directories(colorfull_fortran INTERFACE "${CMAKE_CURRENT_BINARY_DIR}/modules")
target_link_libraries(colorfull_fortran PUBLIC ColorFullRs::ColorFull)
if(CMAKE_Fortran_COMPILER_ID STREQUAL GNU)
  target_compile_options(colorfull_fortran PRIVATE -std=f2008 ${colorfull_warnings})
endif()

foreach(name module without_status)
  colorfull_add_program(test_fortran_${name} ${name}.f90)
  target_link_libraries(test_fortran_${name} PRIVATE colorfull_fortran)
  # The C++ driver knows any sanitiser's runtime.
  set_target_properties(test_fortran_${name} PROPERTIES LINKER_LANGUAGE CXX)
  add_test(NAME fortran_${name} COMMAND test_fortran_${name})
endforeach()
set_tests_properties(fortran_without_status PROPERTIES
  PASS_REGULAR_EXPRESSION "ColorFullRs: the length of the amplitude is 1, but must be 3" FAIL_REGULAR_EXPRESSION "NaN")
