# Makes the target colorfull_herwig_headers if Herwig's headers compile, and sets herwig_prefix, herwig_libdir and
# herwig_ldflags. What is missing is an error if COLORFULL_HERWIG is on, and leaves Herwig out if it is AUTO.

function(colorfull_do_without_herwig level what reason)
  if(COLORFULL_HERWIG AND NOT COLORFULL_HERWIG STREQUAL "AUTO")
    message(FATAL_ERROR "COLORFULL_HERWIG is on, but ${what} cannot be built: ${reason}\nWith AUTO, the rest is built.")
  endif()
  message(${level} "ColorFullRs: not building ${what}: ${reason}")
endfunction()

if(NOT COLORFULL_HERWIG)
  return()
endif()
find_program(HERWIG_CONFIG herwig-config)
if(NOT HERWIG_CONFIG)
  colorfull_do_without_herwig(STATUS "the libraries for Herwig" "there is no herwig-config. Put it on the PATH, or set HERWIG_CONFIG.")
  return()
endif()
foreach(setting cppflags ldflags libdir prefix)
  execute_process(COMMAND "${HERWIG_CONFIG}" --${setting} OUTPUT_VARIABLE herwig_${setting} OUTPUT_STRIP_TRAILING_WHITESPACE)
endforeach()
separate_arguments(herwig_options UNIX_COMMAND "${herwig_cppflags}")
set(herwig_includes ${herwig_options})
list(FILTER herwig_options EXCLUDE REGEX "^-I.")
list(FILTER herwig_includes INCLUDE REGEX "^-I.")
list(TRANSFORM herwig_includes REPLACE "^-I" "")

# Herwig's headers include Boost's, which a packaged Herwig may not bring along.
find_path(COLORFULL_BOOST_HEADERS boost/numeric/ublas/vector.hpp
          HINTS ${herwig_includes} ${BOOST_ROOT} ${Boost_ROOT} ENV BOOST_ROOT ENV CONDA_PREFIX ENV CPATH ENV CPLUS_INCLUDE_PATH
          PATH_SUFFIXES include DOC "The folder that holds boost/")
if(COLORFULL_BOOST_HEADERS)
  # Only boost/ is shown to the compiler: the rest of /usr/include would not fit one that has its own C library.
  file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/boost_only")
  file(CREATE_LINK "${COLORFULL_BOOST_HEADERS}/boost" "${PROJECT_BINARY_DIR}/boost_only/boost" SYMBOLIC)
  list(APPEND herwig_includes "${PROJECT_BINARY_DIR}/boost_only")
endif()

set(tried "${CMAKE_CXX_FLAGS};${herwig_includes};${herwig_options}")
if(NOT tried STREQUAL COLORFULL_HERWIG_HEADERS_COMPILE)
  file(WRITE "${PROJECT_BINARY_DIR}/herwig_headers.cc"
       "#include <Herwig/MatrixElement/Matchbox/Utility/ColourBasis.h>\n")
  set(target_type ${CMAKE_TRY_COMPILE_TARGET_TYPE})
  set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
  try_compile(herwig_compiles "${PROJECT_BINARY_DIR}/herwig_headers" "${PROJECT_BINARY_DIR}/herwig_headers.cc"
              CMAKE_FLAGS "-DINCLUDE_DIRECTORIES=${herwig_includes}" COMPILE_DEFINITIONS ${herwig_options} -w
              CXX_STANDARD 14 OUTPUT_VARIABLE output)
  set(CMAKE_TRY_COMPILE_TARGET_TYPE ${target_type})
  if(NOT herwig_compiles)
    string(REGEX MATCH "error: [^\n]*" reason "${output}")
    set(reason "Herwig's headers do not compile (${reason}).")
    if(NOT COLORFULL_BOOST_HEADERS)
      string(APPEND reason " They need Boost's headers. Set BOOST_ROOT to where those are, or install them:\n"
             "  micromamba install -p ${herwig_prefix} -c conda-forge libboost-headers\n"
             "for conda-forge's Herwig, and otherwise your system's libboost-dev or boost-devel.")
    endif()
    colorfull_do_without_herwig(WARNING "the libraries for Herwig" "${reason}")
    return()
  endif()
  set(COLORFULL_HERWIG_HEADERS_COMPILE "${tried}" CACHE INTERNAL "The settings under which they last did")
endif()

# They count as system headers: their warnings are not ours to mend.
add_library(colorfull_herwig_headers INTERFACE)
target_include_directories(colorfull_herwig_headers SYSTEM INTERFACE ${herwig_includes})
target_compile_options(colorfull_herwig_headers INTERFACE ${herwig_options})
