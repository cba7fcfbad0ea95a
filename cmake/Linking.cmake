# What differs between the static and the shared library.
#
# Also defines bigmul_internal, through which the program, tests and benchmarks reach the headers
# in src/ and the symbols that a shared library hides.

# What the C++ driver links by itself and the C driver does not.
set(bigmul_cxx_runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(FILTER bigmul_cxx_runtime INCLUDE REGEX "^(stdc\\+\\+|c\\+\\+|m)$")

# Threads and caches outlive a call, so dlclose must leave the library's code in place, whether that
# is in libbigmul.so or in a plug-in that links libbigmul.a. macOS never unloads a library that has
# thread-local variables, and on Windows the library pins itself.
if(NOT APPLE AND NOT WIN32)
  set(bigmul_stay_loaded -Wl,-z,nodelete)
  if(BUILD_SHARED_LIBS)
    target_link_options(bigmul PRIVATE ${bigmul_stay_loaded})
  else()
    target_link_options(bigmul INTERFACE
      $<$<NOT:$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>>:${bigmul_stay_loaded}>)
  endif()
endif()

add_library(bigmul_internal INTERFACE)
target_include_directories(bigmul_internal INTERFACE ${PROJECT_SOURCE_DIR}/src)

if(NOT BUILD_SHARED_LIBS)
  foreach(library IN LISTS bigmul_cxx_runtime)
    target_link_libraries(bigmul INTERFACE $<$<LINK_LANGUAGE:C>:${library}>)
  endforeach()
  target_link_libraries(bigmul_internal INTERFACE bigmul)
  return()
endif()

set_target_properties(bigmul PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
if(NOT APPLE)
  set(exports ${CMAKE_CURRENT_LIST_DIR}/exports.map)
  target_link_options(bigmul PRIVATE "LINKER:--version-script=${exports}")
  set_property(TARGET bigmul APPEND PROPERTY LINK_DEPENDS ${exports})
endif()

# The shared library's objects, archived without compiling them again.
add_library(bigmul_archive STATIC EXCLUDE_FROM_ALL $<TARGET_OBJECTS:bigmul>)
add_dependencies(bigmul_archive bigmul)
set_target_properties(bigmul_archive PROPERTIES LINKER_LANGUAGE CXX)
target_compile_features(bigmul_archive INTERFACE cxx_std_20)
target_include_directories(bigmul_archive INTERFACE ${PROJECT_SOURCE_DIR}/include)
if(BIGMUL_THREADS)
  target_link_libraries(bigmul_archive PRIVATE TBB::tbb)
endif()
target_link_options(bigmul_archive INTERFACE ${bigmul_stay_loaded})
target_link_libraries(bigmul_internal INTERFACE bigmul_archive)
