# Builds the examples in a folder. Each one's output is compared with the .txt file beside it.
function(colorfull_add_examples prefix folder)
  file(GLOB sources CONFIGURE_DEPENDS "${folder}/*.cc" "${folder}/*.c" "${folder}/*.f90")
  foreach(source IN LISTS sources)
    get_filename_component(name "${source}" NAME_WE)
    set(target ${prefix}_${name})
    if((source MATCHES "\\.c$" AND NOT CMAKE_C_COMPILER) OR (source MATCHES "\\.f90$" AND NOT CMAKE_Fortran_COMPILER))
      add_test(NAME ${target} COMMAND "${CMAKE_COMMAND}" -E echo "skipped: no compiler was found for it")
      set_tests_properties(${target} PROPERTIES SKIP_REGULAR_EXPRESSION skipped)
      continue()
    endif()
    colorfull_add_program(${target} "${source}")
    # Some released examples have a module of their own by the same name.
    file(STRINGS "${source}" own_module REGEX "^module ")
    if(source MATCHES "\\.f90$" AND NOT own_module)
      target_link_libraries(${target} PRIVATE colorfull_fortran)
    endif()
    # The C++ driver knows any sanitiser's runtime.
    set_target_properties(${target} PROPERTIES LINKER_LANGUAGE CXX Fortran_MODULE_DIRECTORY ${target}_modules)
    add_test(NAME ${target} COMMAND "${CMAKE_COMMAND}" -DPROGRAM=$<TARGET_FILE:${target}>
             "-DEMULATOR=${CMAKE_CROSSCOMPILING_EMULATOR}" "-DEXPECTED=${folder}/${name}.txt" -P "${PROJECT_SOURCE_DIR}/examples/compare_output.cmake")
  endforeach()
endfunction()

colorfull_add_examples(example "${CMAKE_CURRENT_SOURCE_DIR}")
