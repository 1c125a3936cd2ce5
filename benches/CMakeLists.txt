set(COLORFULL_COMPARE_PREFIX "" CACHE PATH "Another installed ColorFull, for the benchmarks to compare with")

colorfull_add_program(bench_interface interface.cc)
colorfull_add_program(bench_members members.cc)
colorfull_add_program(bench_cells cells.cc)
colorfull_add_program(bench_batches batches.cc)
colorfull_add_program(bench_multiplets multiplets.cc)

if(TARGET colorfull_fortran)
  colorfull_add_program(bench_fortran_calls fortran_calls.f90)
  target_link_libraries(bench_fortran_calls PRIVATE colorfull_fortran)
  set_target_properties(bench_fortran_calls PROPERTIES LINKER_LANGUAGE CXX)
endif()

find_package(LAPACK QUIET)
foreach(name color_sum evolution)
  colorfull_add_program(bench_${name} ${name}.cc)
  if(LAPACK_FOUND)
    target_link_libraries(bench_${name} PRIVATE LAPACK::LAPACK)
    target_compile_definitions(bench_${name} PRIVATE COLORFULLRS_HAVE_BLAS)
  endif()
endforeach()

if(TARGET HwColorFullShower)
  colorfull_add_herwig_program(bench_matchbox_sums matchbox_sums.cc)
endif()

if(COLORFULL_COMPARE_PREFIX)
  find_library(other_library ColorFull PATHS "${COLORFULL_COMPARE_PREFIX}" PATH_SUFFIXES lib/ColorFull lib
               NO_DEFAULT_PATH REQUIRED)
  add_executable(bench_interface_other interface.cc)
  target_include_directories(bench_interface_other SYSTEM PRIVATE "${COLORFULL_COMPARE_PREFIX}/include/ColorFull/Core")
  target_link_libraries(bench_interface_other PRIVATE "${other_library}")
endif()
