# Defines optional_flint, which links FLINT and defines BIGMUL_HAVE_FLINT if version 3 or later is
# installed, and is empty otherwise. Earlier versions have no product of their own to measure.
function(bigmul_check_flint_version result include_dir)
  file(STRINGS ${include_dir}/flint/flint.h line REGEX "^#define __FLINT_VERSION +[0-9]+")
  string(REGEX MATCH "[0-9]+" major "${line}")
  if(NOT major GREATER_EQUAL 3)
    set(${result} FALSE PARENT_SCOPE)
  endif()
endfunction()

add_library(optional_flint INTERFACE)
find_path(FLINT_INCLUDE_DIR flint/flint.h VALIDATOR bigmul_check_flint_version)
if(NOT FLINT_INCLUDE_DIR)
  message(STATUS "FLINT 3 was not found; the benchmarks leave it out")
  return()
endif()

find_library(FLINT_LIBRARY flint HINTS ${FLINT_INCLUDE_DIR}/.. PATH_SUFFIXES lib lib64 REQUIRED)
find_library(MPFR_LIBRARY mpfr REQUIRED)
message(STATUS "Found FLINT 3: ${FLINT_LIBRARY}")
target_include_directories(optional_flint SYSTEM INTERFACE ${FLINT_INCLUDE_DIR})
target_compile_definitions(optional_flint INTERFACE BIGMUL_HAVE_FLINT)
target_link_libraries(optional_flint INTERFACE ${FLINT_LIBRARY} ${MPFR_LIBRARY})
