# Compiles the sources of a folder as one unit, since most of a file's time goes into the headers
# that it shares with its neighbours. So the files of a folder see each other's local names, which
# should differ: two functions of one name become overloads.

option(PLANYARD_UNITY "Compile each folder as one unit" ON)

function(planyard_unite target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${PLANYARD_UNITY} UNITY_BUILD_MODE GROUP)
  # GCC takes an included source for a header, where such a member would be a mistake.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR} ${source})
    get_filename_component(folder ${path} DIRECTORY)
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()
