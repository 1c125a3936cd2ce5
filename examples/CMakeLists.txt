# Each example's output is compared with the .txt file beside it.
function(colorfull_test_example name target)
  add_test(NAME ${target} COMMAND "${CMAKE_COMMAND}" -DPROGRAM=$<TARGET_FILE:${target}>
           -DEXPECTED=${CMAKE_CURRENT_SOURCE_DIR}/${name}.txt -P "${CMAKE_CURRENT_SOURCE_DIR}/compare_output.cmake")
endfunction()

foreach(name 1_matrix 2_radiation)
  colorfull_add_program(example_${name} ${name}.cc)
  colorfull_test_example(${name} example_${name})
endforeach()
