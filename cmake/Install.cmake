# What `cmake --install` and CPack put in place: the programs, and the CMake package `planyard`
# through which other projects use the engine and the client.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME development)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/planyard)
set(header_folder ${CMAKE_INSTALL_INCLUDEDIR}/planyard)
write_basic_package_version_file(${PROJECT_BINARY_DIR}/planyard-config-version.cmake
  COMPATIBILITY SameMinorVersion)
install(FILES cmake/planyard-config.cmake cmake/FindCaDiCaL.cmake
  ${PROJECT_BINARY_DIR}/planyard-config-version.cmake DESTINATION ${package_folder})
install(EXPORT planyard-engine NAMESPACE planyard:: DESTINATION ${package_folder})
install(DIRECTORY engine DESTINATION ${header_folder} FILES_MATCHING PATTERN "*.h")

if(PLANYARD_BUILD_SERVICE)
  install(EXPORT planyard-client NAMESPACE planyard:: DESTINATION ${package_folder})
  install(DIRECTORY wire clients/cpp/planyard ${PROJECT_BINARY_DIR}/generated/planyard
    DESTINATION ${header_folder} FILES_MATCHING PATTERN "*.h" PATTERN store EXCLUDE)
  install(DIRECTORY proto/planyard/v1 DESTINATION ${CMAKE_INSTALL_DATADIR}/planyard/proto/planyard)
  install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT manual
    PATTERN __pycache__ EXCLUDE)
endif()

# planyard_install_library(NAME PART)
# Makes planyard_NAME available as planyard::NAME in the component PART of the package.
function(planyard_install_library name part)
  set_target_properties(planyard_${name} PROPERTIES EXPORT_NAME ${name})
  target_compile_features(planyard_${name} INTERFACE cxx_std_20)
  install(TARGETS planyard_${name} EXPORT planyard-${part} INCLUDES DESTINATION ${header_folder})
endfunction()
