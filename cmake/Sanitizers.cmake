# Builds with Clang's sanitizers, for the presets asan and tsan.

set(PLANYARD_SANITIZE "" CACHE STRING "The value of -fsanitize, if any")
option(PLANYARD_FUZZ "Build planyard-fuzz, with libFuzzer" OFF)
set(PLANYARD_TEST_SECONDS 300)

if(PLANYARD_SANITIZE)
  set(PLANYARD_TEST_SECONDS 1800)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -gline-tables-only -fno-omit-frame-pointer -DNDEBUG")
  add_compile_options(-fsanitize=${PLANYARD_SANITIZE} -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${PLANYARD_SANITIZE})
  # Warnings are the release build's job.
  add_compile_options(-w)
  # What ccache needs to work with precompiled headers.
  if(CCACHE_PROGRAM)
    list(INSERT CMAKE_CXX_COMPILER_LAUNCHER 3 CCACHE_SLOPPINESS=pch_defines,time_macros)
  endif()
  add_compile_options("SHELL:-Xclang -fno-pch-timestamp")
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
endif()
if(PLANYARD_FUZZ)
  add_compile_options(-fsanitize-coverage=inline-8bit-counters,pc-table)
endif()

# Nearly every file parses these headers. clang-tidy cannot read GCC's precompiled
# headers, so the release build does without.
function(planyard_precompile target)
  if(PLANYARD_SANITIZE)
    target_precompile_headers(${target} PRIVATE
      <algorithm> <chrono> <functional> <memory> <mutex> <optional> <span> <string> <thread> <vector>
      <absl/container/flat_hash_map.h> <absl/container/inlined_vector.h> <absl/status/statusor.h>
      <absl/strings/str_cat.h> ${ARGN})
  endif()
endfunction()
