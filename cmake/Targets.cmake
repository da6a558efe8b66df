# planyard_library(NAME [LINKS target...])
# Makes planyard::NAME from every source file in and below the current folder. Those of the
# engine are part of the installed package.
function(planyard_library name)
  cmake_parse_arguments(ARG "" "" "LINKS" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
  add_library(planyard_${name} STATIC ${sources})
  add_library(planyard::${name} ALIAS planyard_${name})
  target_include_directories(planyard_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_link_libraries(planyard_${name} PUBLIC ${ARG_LINKS})
  planyard_unite(planyard_${name})
  planyard_precompile(planyard_${name})
  file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
  if(folder MATCHES "^engine/")
    planyard_install_library(${name} engine)
  endif()
endfunction()

# planyard_test(NAME [LINKS target...])
# Makes the GoogleTest program NAME_test from every source file in the current folder.
function(planyard_test name)
  cmake_parse_arguments(ARG "" "" "LINKS" ${ARGN})
  file(GLOB sources CONFIGURE_DEPENDS *.cc)
  add_executable(${name}_test ${sources})
  # Test bodies are slow to optimise and gain nothing from it. Not for a program whose speed counts:
  # the linker would take the unoptimised copies of templates for the libraries too.
  target_compile_options(${name}_test PRIVATE -O0)
  target_compile_definitions(${name}_test PRIVATE PLANYARD_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name}_test PRIVATE ${ARG_LINKS} GTest::gmock GTest::gtest_main)
  planyard_unite(${name}_test)
  planyard_precompile(${name}_test <gmock/gmock.h>)
  set_target_properties(${name}_test PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/test-bin)
  gtest_discover_tests(${name}_test DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT ${PLANYARD_TEST_SECONDS} LABELS ${name})
endfunction()

# Adds each folder below the current one that has a CMakeLists.txt.
function(planyard_subdirectories)
  file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
  foreach(list IN LISTS lists)
    get_filename_component(folder ${list} DIRECTORY)
    add_subdirectory(${folder})
  endforeach()
endfunction()
