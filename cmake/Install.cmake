# The layout is ColorFull's own, with "lib" on every system, because its users' makefiles name it.

include(CMakePackageConfigHelpers)

set(package_folder lib/cmake/ColorFullRs)

install(DIRECTORY "${PROJECT_SOURCE_DIR}/include/" DESTINATION include)
install(TARGETS ColorFull ColorFull_static EXPORT ColorFullRsTargets DESTINATION lib/ColorFull)
install(PROGRAMS "${colorfull_command}" DESTINATION bin)
install(FILES "${PROJECT_SOURCE_DIR}/LICENSE-MIT" "${PROJECT_SOURCE_DIR}/LICENSE-APACHE" DESTINATION share/doc/ColorFullRs)

# Relative links, so that -L lib finds the libraries too.
foreach(name $<TARGET_LINKER_FILE_NAME:ColorFull> $<TARGET_SONAME_FILE_NAME:ColorFull> $<TARGET_FILE_NAME:ColorFull_static>)
  install(CODE "
    file(CREATE_LINK \"ColorFull/${name}\" \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/lib/${name}\" SYMBOLIC)
    list(APPEND CMAKE_INSTALL_MANIFEST_FILES \"\${CMAKE_INSTALL_PREFIX}/lib/${name}\")")
endforeach()

list(TRANSFORM colorfull_cxx_runtime PREPEND -l OUTPUT_VARIABLE colorfull_cxx_runtime_flags)
list(JOIN colorfull_cxx_runtime_flags " " colorfull_cxx_runtime_flags)
# These two name the system's libraries, which the build has found.
install(CODE "
  set(PROJECT_DESCRIPTION [[${PROJECT_DESCRIPTION}]])
  set(PROJECT_VERSION ${PROJECT_VERSION})
  set(colorfull_cxx_runtime_flags [[${colorfull_cxx_runtime_flags}]])
  file(STRINGS [[${colorfull_native_libraries}]] native_libraries)
  configure_file([[${PROJECT_SOURCE_DIR}/cmake/ColorFull.pc.in]] [[${PROJECT_BINARY_DIR}/ColorFull.pc]] @ONLY)
  configure_file([[${PROJECT_SOURCE_DIR}/cmake/Config.cmake.in]] [[${PROJECT_BINARY_DIR}/Config.cmake]] @ONLY)")
install(FILES "${PROJECT_BINARY_DIR}/ColorFull.pc" DESTINATION lib/pkgconfig)
install(FILES "${PROJECT_BINARY_DIR}/Config.cmake" RENAME ColorFullRsConfig.cmake DESTINATION ${package_folder})

install(EXPORT ColorFullRsTargets NAMESPACE ColorFullRs:: DESTINATION ${package_folder})
write_basic_package_version_file(ColorFullRsConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/ColorFullRsConfigVersion.cmake" DESTINATION ${package_folder})
