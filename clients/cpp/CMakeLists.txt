planyard_library(client LINKS planyard::stubs planyard::wire absl::statusor absl::random_random)
target_include_directories(planyard_client PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
planyard_install_library(client client)
