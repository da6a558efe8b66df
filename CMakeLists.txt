cmake_minimum_required(VERSION 3.25)
project(planyard VERSION 0.1.0 LANGUAGES CXX)

option(PLANYARD_BUILD_SERVICE "Build the server and the command line, which need gRPC" ON)
option(PLANYARD_STATIC_CLI "Link the command line statically, so that it starts fast" ON)
option(PLANYARD_BUILD_TESTS "Build the tests" OFF)

include(cmake/Toolchain.cmake)
include(cmake/Sanitizers.cmake)
include(cmake/Unity.cmake)
include(cmake/Targets.cmake)
include(cmake/Install.cmake)

add_subdirectory(engine)

if(PLANYARD_BUILD_SERVICE)
  include(cmake/ServiceDependencies.cmake)
  add_subdirectory(proto)
  add_subdirectory(wire)
  add_subdirectory(server)
  add_subdirectory(clients)
  include(cmake/Package.cmake)
endif()

if(PLANYARD_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
