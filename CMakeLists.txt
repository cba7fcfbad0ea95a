cmake_minimum_required(VERSION 3.25)
project(bigmul VERSION 0.1.0 DESCRIPTION "Fast, provably exact big-integer multiplication"
        LANGUAGES CXX)

option(BIGMUL_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(BIGMUL_BUILD_BENCH "Build the benchmarks" OFF)
option(BIGMUL_THREADS "Use oneTBB to spread large operations over threads" ON)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)

add_subdirectory(src)

if(BIGMUL_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
