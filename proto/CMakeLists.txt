# planyard::messages holds the messages and needs no gRPC; planyard::stubs holds the services.
set(generated ${PROJECT_BINARY_DIR}/generated)
file(MAKE_DIRECTORY ${generated})
file(GLOB protos CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
  planyard/v1/*.proto planyard/store/v1/*.proto)
set(service_protos ${protos})
list(FILTER service_protos INCLUDE REGEX "_service\\.proto$")

function(generated_files result suffix)
  list(TRANSFORM ARGN REPLACE "^(.*)\\.proto$" "${generated}/\\1${suffix}")
  set(${result} ${ARGN} PARENT_SCOPE)
endfunction()
generated_files(message_sources .pb.cc ${protos})
generated_files(descriptor_sources .pb.cc ${service_protos})
list(REMOVE_ITEM message_sources ${descriptor_sources})
generated_files(message_headers .pb.h ${protos})
generated_files(stub_sources .grpc.pb.cc ${service_protos})
generated_files(stub_headers .grpc.pb.h ${service_protos})

add_custom_command(
  OUTPUT ${message_sources} ${message_headers} ${descriptor_sources} ${stub_sources} ${stub_headers}
  COMMAND protobuf::protoc --cpp_out=${generated} ${protos}
  COMMAND protobuf::protoc --plugin=protoc-gen-grpc=${GRPC_CPP_PLUGIN} --grpc_out=${generated}
          ${service_protos}
  DEPENDS ${protos}
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  COMMENT "Generating C++ from the API")
add_custom_target(planyard_generated DEPENDS ${message_headers} ${stub_headers})

add_library(planyard_messages STATIC ${message_sources})
add_library(planyard::messages ALIAS planyard_messages)
add_dependencies(planyard_messages planyard_generated)
target_include_directories(planyard_messages SYSTEM PUBLIC $<BUILD_INTERFACE:${generated}>)
target_link_libraries(planyard_messages PUBLIC protobuf::libprotobuf)

add_library(planyard_stubs STATIC ${stub_sources})
add_library(planyard::stubs ALIAS planyard_stubs)
target_link_libraries(planyard_stubs PUBLIC planyard::messages
  $<BUILD_INTERFACE:planyard::grpc> $<INSTALL_INTERFACE:PkgConfig::planyard_grpc>)
planyard_install_library(messages client)
planyard_install_library(stubs client)

# gRPC serves health checks without a descriptor, which reflection needs to describe them.
set(health grpc/health/v1/health)
find_path(GRPC_PROTO_DIR ${health}.proto PATHS /usr/share/grpc-proto REQUIRED)
add_custom_command(
  OUTPUT ${generated}/${health}.pb.cc
  COMMAND protobuf::protoc --proto_path=${GRPC_PROTO_DIR} --cpp_out=${generated} ${health}.proto)

# Reflection finds a service's descriptor by name. No code refers to it, so it must be linked whole.
add_library(planyard_service_descriptors STATIC ${descriptor_sources} ${generated}/${health}.pb.cc)
target_link_libraries(planyard_service_descriptors PUBLIC planyard::messages)
