if(PLANYARD_BUILD_SERVICE)
  find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter)
  add_test(NAME Docs.CommandsFlagsAndLinksAreRight
    COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/check_docs.py $<TARGET_FILE_DIR:planyard>)
  add_test(NAME Docs.AWrongPageIsCaught
    COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/check_wrong_pages.py $<TARGET_FILE_DIR:planyard>)
  set_tests_properties(Docs.CommandsFlagsAndLinksAreRight Docs.AWrongPageIsCaught PROPERTIES TIMEOUT 300)
endif()
