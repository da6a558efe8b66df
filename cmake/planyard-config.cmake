# find_package(planyard COMPONENTS engine client). Without components it is the engine, whose
# targets are planyard::planning, planyard::language and so on. The client is planyard::client.

include(CMakeFindDependencyMacro)
find_dependency(Threads)
find_dependency(absl)

if(NOT planyard_FIND_COMPONENTS OR engine IN_LIST planyard_FIND_COMPONENTS)
  list(APPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})
  find_dependency(CaDiCaL)
  list(POP_BACK CMAKE_MODULE_PATH)
  include(${CMAKE_CURRENT_LIST_DIR}/planyard-engine.cmake)
  set(planyard_engine_FOUND TRUE)
endif()

if(client IN_LIST planyard_FIND_COMPONENTS AND EXISTS ${CMAKE_CURRENT_LIST_DIR}/planyard-client.cmake)
  find_dependency(Protobuf)
  # Debian's CMake package of gRPC fails without the code generators, which a client does not need.
  find_dependency(PkgConfig)
  pkg_check_modules(planyard_grpc REQUIRED QUIET IMPORTED_TARGET grpc++)
  include(${CMAKE_CURRENT_LIST_DIR}/planyard-client.cmake)
  set(planyard_client_FOUND TRUE)
endif()

foreach(component IN LISTS planyard_FIND_COMPONENTS)
  if(NOT planyard_${component}_FOUND AND planyard_FIND_REQUIRED_${component})
    set(planyard_FOUND FALSE)
    set(planyard_NOT_FOUND_MESSAGE "this installation has no component '${component}'")
  endif()
endforeach()
