# The multiplication tests with only the layers of the library that they reach, which is all that
# tests/emulation/arm has time to cross-compile. The library keeps its own flags.
cmake_minimum_required(VERSION 3.25)
project(emulated CXX)

set(BIGMUL_THREADS OFF CACHE BOOL "")
set(BIGMUL_WERROR ON CACHE BOOL "")
set(BIGMUL_PRECOMPILE ON CACHE BOOL "")
add_subdirectory(../.. bigmul)
get_target_property(sources bigmul SOURCES)
list(FILTER sources INCLUDE REGEX "/src/(runtime|kernels|multiply)/[a-z0-9_/]+\\.cpp$")
set_property(TARGET bigmul PROPERTY SOURCES ${sources})
target_compile_options(bigmul PRIVATE -O1 -Wall -Wextra -Wconversion)

find_package(GTest CONFIG REQUIRED)
find_library(GMP_LIBRARY libgmp.a REQUIRED)
find_path(GMP_INCLUDE_DIR gmp.h REQUIRED)

file(GLOB tests CONFIGURE_DEPENDS ../multiply/*_test.cpp)
add_executable(multiply_test ${tests} ../kernels/float_field_test.cpp ../kernels/linear_test.cpp
  ../support/main.cpp ../support/operands.cpp)
set_target_properties(multiply_test PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_include_directories(multiply_test PRIVATE .. ${GMP_INCLUDE_DIR})
target_link_libraries(multiply_test PRIVATE bigmul_internal GTest::gtest ${GMP_LIBRARY} -static)
