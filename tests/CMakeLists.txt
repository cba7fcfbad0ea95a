option(BIGMUL_TEST_PROOF "Build the machine checks of docs/exactness.md" ON)
option(BIGMUL_SOFT_AVX512 "For testing only: do AVX-512's instructions in software" OFF)
set(BIGMUL_GTEST_SOURCE "" CACHE PATH "GoogleTest's source, if the installed library does not suit")

if(BIGMUL_GTEST_SOURCE)
  add_library(gtest STATIC ${BIGMUL_GTEST_SOURCE}/googletest/src/gtest-all.cc)
  add_library(GTest::gtest ALIAS gtest)
  target_compile_options(gtest PRIVATE -O0)
  target_include_directories(gtest SYSTEM
    PUBLIC ${BIGMUL_GTEST_SOURCE}/googletest/include PRIVATE ${BIGMUL_GTEST_SOURCE}/googletest)
else()
  find_package(GTest REQUIRED)
endif()
find_library(GMP_LIBRARY gmp REQUIRED)

add_library(bigmul_test_support STATIC support/operands.cpp $<TARGET_OBJECTS:bigmul_test_main>)
target_include_directories(bigmul_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(bigmul_test_support PUBLIC bigmul_internal GTest::gtest ${GMP_LIBRARY})

# Apart, because it is compiled as the suites are, and so can precompile their headers.
add_library(bigmul_test_main OBJECT support/main.cpp)
target_link_libraries(bigmul_test_main PRIVATE bigmul_internal GTest::gtest)
target_compile_options(bigmul_test_main PRIVATE -O0)
bigmul_precompile(bigmul_test_main <gtest/gtest.h> <bigmul/integer.hpp> <random> <thread>)

if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
  set(kernel_sets portable neon)
else()
  set(kernel_sets portable avx2 avx512f avx512)
endif()

# Compiles a target's sources as one, since reading the headers is most of a test's cost. They then
# share their unnamed namespace. <target>_apart is never built by default: it gives clang-tidy and
# editors a compile command for each source.
function(bigmul_compile_as_one target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  get_target_property(sources ${target} SOURCES)
  add_library(${target}_apart OBJECT EXCLUDE_FROM_ALL ${sources})
  foreach(property COMPILE_DEFINITIONS COMPILE_FEATURES COMPILE_OPTIONS INCLUDE_DIRECTORIES)
    set_property(TARGET ${target}_apart PROPERTY ${property} $<TARGET_PROPERTY:${target},${property}>)
  endforeach()
endfunction()

# bigmul_add_suite(<name> [EVERY_KERNEL] [UNITY] <source>...) builds <name>_test, with UNITY from one
# translation unit. It runs on the best kernel set, or with EVERY_KERNEL once on each, where a set
# that the CPU lacks is reported as skipped.
function(bigmul_add_suite name)
  cmake_parse_arguments(PARSE_ARGV 1 suite "EVERY_KERNEL;UNITY" "" "")
  add_executable(${name}_test ${suite_UNPARSED_ARGUMENTS})
  target_link_libraries(${name}_test PRIVATE bigmul_test_support)
  set_property(GLOBAL APPEND PROPERTY bigmul_suites ${name}_test)
  # Optimising a test takes longer than running it.
  target_compile_options(${name}_test PRIVATE -O0)
  if(suite_UNITY)
    bigmul_compile_as_one(${name}_test)
  endif()
  if(NOT suite_EVERY_KERNEL)
    add_test(NAME ${name} COMMAND ${name}_test)
    return()
  endif()
  foreach(set IN LISTS kernel_sets)
    add_test(NAME ${name}.${set} COMMAND ${name}_test)
    set_tests_properties(${name}.${set} PROPERTIES ENVIRONMENT BIGMUL_KERNEL=${set})
    if(NOT (BIGMUL_SOFT_AVX512 AND set MATCHES "^avx512"))
      set_tests_properties(${name}.${set} PROPERTIES SKIP_RETURN_CODE 77)
    endif()
  endforeach()
endfunction()

add_subdirectory(runtime)
add_subdirectory(kernels)
add_subdirectory(multiply)
add_subdirectory(natural)
add_subdirectory(text)
add_subdirectory(integer)
if(LINUX)
  add_subdirectory(far)
endif()
add_subdirectory(pi)
add_subdirectory(polynomial)
add_subdirectory(fourier)
add_subdirectory(number_theory)
add_subdirectory(interop)

if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  add_subdirectory(emulation/avx512)
endif()
if(BIGMUL_TEST_PROOF)
  add_subdirectory(proof)
endif()

if(BIGMUL_BUILD_PROGRAM)
  add_subdirectory(cli)
  add_subdirectory(fuzz)
endif()

get_property(suites GLOBAL PROPERTY bigmul_suites)
bigmul_share_precompiled(bigmul_test_main ${suites})
