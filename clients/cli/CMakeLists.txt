planyard_subdirectories()

file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_executable(planyard ${sources})
planyard_unite(planyard)
target_link_libraries(planyard PRIVATE
  planyard::cli_input planyard::cli_load planyard::cli_output planyard::executions planyard::flags)
if(PLANYARD_STATIC_CLI)
  target_link_options(planyard PRIVATE -static LINKER:--gc-sections)
  # A static program's start-up code registers its unwind tables, and its first exception then sorts
  # them, which takes as long as a small task. Wrapping leaves these two weak references undefined,
  # so the unwinder uses the linker's sorted table instead.
  target_link_options(planyard PRIVATE
    LINKER:--eh-frame-hdr,--wrap=__register_frame_info,--wrap=__deregister_frame_info)
endif()
install(TARGETS planyard COMPONENT programs)
