# The CMake package `planyard`, through which other projects use the engine.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/planyard)
write_basic_package_version_file(${PROJECT_BINARY_DIR}/planyard-config-version.cmake
  COMPATIBILITY SameMinorVersion)
install(FILES cmake/planyard-config.cmake cmake/FindCaDiCaL.cmake
  ${PROJECT_BINARY_DIR}/planyard-config-version.cmake DESTINATION ${package_folder})
install(EXPORT planyard-targets NAMESPACE planyard:: DESTINATION ${package_folder})
install(DIRECTORY engine DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/planyard
  FILES_MATCHING PATTERN "*.h")
