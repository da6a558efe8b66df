if(PLANYARD_BUILD_SERVICE)
  planyard_test(e2e LINKS planyard::postgres planyard::request_fixtures planyard::client)
  add_dependencies(e2e_test planyard planyard-server)
  target_compile_definitions(e2e_test PRIVATE
    PLANYARD_CLI="$<TARGET_FILE:planyard>" PLANYARD_SERVER="$<TARGET_FILE:planyard-server>")
endif()
