planyard_subdirectories()

add_executable(planyard-server main.cc command_line.cc)
target_link_libraries(planyard-server PRIVATE planyard::flags planyard::rpc)
# Small requests go 8% faster with it. The sanitizers bring their own allocator.
if(NOT PLANYARD_SANITIZE)
  find_library(JEMALLOC_LIBRARY jemalloc REQUIRED)
  target_link_libraries(planyard-server PRIVATE ${JEMALLOC_LIBRARY})
endif()
install(TARGETS planyard-server COMPONENT programs)
