planyard_subdirectories()

add_executable(planyard-server main.cc command_line.cc)
target_link_libraries(planyard-server PRIVATE planyard::flags planyard::rpc)
# CLI11 is slow to optimise and runs once.
set_source_files_properties(command_line.cc PROPERTIES COMPILE_OPTIONS -O0)
install(TARGETS planyard-server COMPONENT programs)
