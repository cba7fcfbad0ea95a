# With BIGMUL_PRECOMPILE, the standard headers and GoogleTest's are read once, and not once for each
# source, where they are most of the cost. That hides a missing #include, so it is off by default.
set(standard_headers <algorithm> <array> <atomic> <bit> <charconv> <cmath> <functional> <memory>
  <optional> <span> <stdexcept> <string> <vector>)

# Given a plain -include, clangd and clang-tidy would try to read GCC's precompiled file.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  set(CMAKE_CXX_COMPILE_OPTIONS_USE_PCH -Xpreprocessor -include -Xpreprocessor <PCH_HEADER>)
endif()

# The headers serve only a source that is compiled as they were, and sets no macro for them to read.
function(bigmul_precompile target)
  if(NOT BIGMUL_PRECOMPILE)
    return()
  endif()
  target_precompile_headers(${target} PRIVATE ${standard_headers} ${ARGN})
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    get_source_file_property(own_options ${source} COMPILE_OPTIONS)
    if(own_options OR source MATCHES "/os/windows")
      set_source_files_properties(${source} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
    endif()
  endforeach()
endfunction()

# Lends the headers of `owner` to each program that is compiled with the same options.
function(bigmul_share_precompiled owner)
  get_target_property(owner_options ${owner} COMPILE_OPTIONS)
  foreach(target IN LISTS ARGN)
    get_target_property(options ${target} COMPILE_OPTIONS)
    if(BIGMUL_PRECOMPILE AND options STREQUAL owner_options)
      target_precompile_headers(${target} REUSE_FROM ${owner})
    endif()
  endforeach()
endfunction()
