# Each example's output is compared with the .txt file beside it.
function(colorfull_test_example name target)
  add_test(NAME ${target} COMMAND "${CMAKE_COMMAND}" -DPROGRAM=$<TARGET_FILE:${target}>
           -DEXPECTED=${CMAKE_CURRENT_SOURCE_DIR}/${name}.txt -P "${CMAKE_CURRENT_SOURCE_DIR}/compare_output.cmake")
endfunction()

foreach(name 1_matrix 2_radiation 3_parke_taylor 4_multiplets)
  colorfull_add_program(example_${name} ${name}.cc)
  colorfull_test_example(${name} example_${name})
endforeach()

include(CheckLanguage)
foreach(example "C;5_sum;c" "Fortran;6_sum;f90")
  list(POP_FRONT example language name ending)
  check_language(${language})
  if(CMAKE_${language}_COMPILER)
    enable_language(${language})
    colorfull_add_program(example_${name} ${name}.${ending})
    # The C++ driver knows any sanitiser's runtime.
    set_target_properties(example_${name} PROPERTIES LINKER_LANGUAGE CXX)
    colorfull_test_example(${name} example_${name})
  else()
    add_test(NAME example_${name} COMMAND "${CMAKE_COMMAND}" -E echo "skipped: no ${language} compiler was found")
    set_tests_properties(example_${name} PROPERTIES SKIP_REGULAR_EXPRESSION skipped)
  endif()
endforeach()
