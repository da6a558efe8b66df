# `cpack` in the build folder makes the Debian packages planyard and planyard-dev.

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Planyard project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Planning service for logistics backends")
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)

set(CPACK_DEBIAN_MAIN_PACKAGE_NAME planyard)
set(CPACK_DEBIAN_MAIN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_MAIN_DESCRIPTION "The gRPC server, the command line and the manual.")
set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_NAME planyard-dev)
set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_DEPENDS
  "libabsl-dev, libcadical-dev, libgrpc++-dev, libprotobuf-dev, pkg-config")
set(CPACK_DEBIAN_DEVELOPMENT_DESCRIPTION "The engine and the client as C++ libraries, and the API.")

include(CPack)
cpack_add_component(programs GROUP main)
cpack_add_component(manual GROUP main)
