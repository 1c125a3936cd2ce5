cmake_minimum_required(VERSION 3.18)

file(STRINGS Cargo.toml crate_version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" crate_version "${crate_version}")
project(ColorFullRs VERSION ${crate_version} LANGUAGES CXX
        DESCRIPTION "SU(Nc) colour algebra with ColorFull's C++ interface")

option(COLORFULL_BUILD_TESTS "Build the C++ tests, examples and benchmarks" OFF)
option(COLORFULL_WERROR "Treat compiler warnings as errors" OFF)

if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(colorfull_warnings -Wall -Wextra $<$<BOOL:${COLORFULL_WERROR}>:-Werror>)

include(cmake/Rust.cmake)
include(cmake/Libraries.cmake)
include(cmake/Herwig.cmake)
include(cmake/Install.cmake)

if(COLORFULL_BUILD_TESTS)
  enable_testing()
  include(CheckLanguage)
  foreach(language C Fortran)
    check_language(${language})
    if(CMAKE_${language}_COMPILER)
      enable_language(${language})
    endif()
  endforeach()
  add_subdirectory(tests/cpp)
  if(CMAKE_Fortran_COMPILER)
    add_subdirectory(tests/fortran)
  endif()
  add_subdirectory(tests/herwig)
  add_subdirectory(examples)
  add_subdirectory(tests/released)
  add_subdirectory(benches)
endif()
