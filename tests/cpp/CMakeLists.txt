# Builds a C++11 program against the shared library.
function(colorfull_add_program name)
  find_package(Threads REQUIRED)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE ColorFullRs::ColorFull Threads::Threads)
  target_compile_options(${name} PRIVATE ${colorfull_warnings})
  set_target_properties(${name} PROPERTIES CXX_STANDARD 11 CXX_EXTENSIONS OFF)
endfunction()

add_library(colorfull_check OBJECT check.cc)
target_link_libraries(colorfull_check PUBLIC ColorFullRs::ColorFull)
target_compile_options(colorfull_check PRIVATE ${colorfull_warnings} PUBLIC -O0)

set(suites bases batches contraction differences errors evolution files hosts in_place matchbox multiplets paper
    partons point_sums polynomials released shower sums)
# A sanitiser takes more address space than any limit leaves it.
if(CMAKE_SYSTEM_NAME STREQUAL Linux AND NOT CMAKE_CXX_FLAGS MATCHES sanitize)
  list(APPEND suites memory)
endif()
foreach(suite IN LISTS suites)
  colorfull_add_program(test_${suite} ${suite}.cc)
  target_link_libraries(test_${suite} PRIVATE colorfull_check)
  # The suites write files, so each has a folder of its own.
  file(MAKE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/${suite}")
  add_test(NAME ${suite} COMMAND test_${suite} WORKING_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/${suite}")
endforeach()

target_compile_definitions(test_released PRIVATE RELEASED="${PROJECT_SOURCE_DIR}/tests/released")
target_link_libraries(test_matchbox PRIVATE colorfull_matchbox)

colorfull_add_program(compare_table compare_table.cc)

if(NOT APPLE)
  add_test(NAME exports COMMAND "${CMAKE_COMMAND}" -DNM=${CMAKE_NM} -DLIBRARY=$<TARGET_FILE:ColorFull>
                                -P "${CMAKE_CURRENT_SOURCE_DIR}/exports.cmake")
endif()
