# A user's project that knows nothing of C++, and links the static library.
cmake_minimum_required(VERSION 3.18)
project(Consumer C)
find_package(ColorFullRs 0.1 REQUIRED)
enable_testing()

add_executable(from_cmake main.c)
target_link_libraries(from_cmake PRIVATE ColorFullRs::ColorFull_static)
add_test(NAME from_cmake COMMAND from_cmake)

find_package(PkgConfig)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(ColorFull REQUIRED ColorFull)
  list(TRANSFORM ColorFull_STATIC_LDFLAGS REPLACE "^-lColorFull$" "${ColorFull_LIBDIR}/libColorFull.a")
  add_executable(from_pkg_config main.c)
  target_compile_options(from_pkg_config PRIVATE ${ColorFull_STATIC_CFLAGS})
  target_link_libraries(from_pkg_config PRIVATE ${ColorFull_STATIC_LDFLAGS})
  add_test(NAME from_pkg_config COMMAND from_pkg_config)
endif()
