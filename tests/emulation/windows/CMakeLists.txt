# What tests/emulation/windows/run cross-compiles: the library as a DLL, the program, an outside
# program, and the suites that need little of GMP.
cmake_minimum_required(VERSION 3.25)
project(emulated CXX)

set(BIGMUL_THREADS OFF CACHE BOOL "")
set(BIGMUL_WERROR ON CACHE BOOL "")
set(BIGMUL_BUILD_PROGRAM ON CACHE BOOL "")
set(BIGMUL_PRECOMPILE ON CACHE BOOL "")
set(BUILD_SHARED_LIBS ON)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)

# CLI11 and Boost are only headers, so the host's serve, as long as its C library stays out of sight.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/host)
foreach(folder CLI boost)
  file(CREATE_LINK /usr/include/${folder} ${PROJECT_BINARY_DIR}/host/${folder} SYMBOLIC)
endforeach()
include_directories(SYSTEM ${PROJECT_BINARY_DIR}/host)
add_library(CLI11::CLI11 INTERFACE IMPORTED)
file(TOUCH ${CMAKE_FIND_PACKAGE_REDIRECTS_DIR}/cli11-config.cmake)

add_subdirectory(../../.. bigmul)
set_target_properties(bigmul bigmul_program PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Registers and spills are as in a release only if the kernels are. The rest may compile quickly.
foreach(target bigmul bigmul_cli bigmul_command_line bigmul_program)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion)
endforeach()
target_compile_options(bigmul PRIVATE -O1)
target_compile_options(bigmul_cli PRIVATE -O0)
target_compile_options(bigmul_command_line PRIVATE -O0)
get_target_property(kernels bigmul SOURCES)
list(FILTER kernels INCLUDE REGEX "/src/kernels/")
set_property(SOURCE ${kernels} TARGET_DIRECTORY bigmul APPEND PROPERTY COMPILE_OPTIONS -O3)
set_property(SOURCE ${kernels} TARGET_DIRECTORY bigmul PROPERTY SKIP_PRECOMPILE_HEADERS ON)

# So that one of CI's builds would miss an #include there, as tests/packaging does for the library.
set_target_properties(bigmul_cli PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)

add_executable(outside ../../packaging/outside.cpp)
target_link_libraries(outside PRIVATE bigmul::bigmul)

set(googletest /usr/src/googletest/googletest)
add_library(oracle OBJECT gmp.cpp)
target_compile_options(oracle PRIVATE -O2)

file(GLOB tests CONFIGURE_DEPENDS ../../multiply/*_test.cpp)
list(APPEND tests ../../kernels/float_field_test.cpp ../../kernels/linear_test.cpp windows_test.cpp
  ../../support/main.cpp ../../support/operands.cpp)
foreach(subject bits convert operators streams)
  list(APPEND tests ../../integer/${subject}_test.cpp)
endforeach()
add_executable(suites ${tests} ${googletest}/src/gtest-all.cc)
set_target_properties(suites PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
set_source_files_properties(${tests} PROPERTIES UNITY_GROUP tests)
set_source_files_properties(windows_test.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(suites PRIVATE . ../.. ${googletest} ${googletest}/include)
target_compile_options(suites PRIVATE -Wa,-mbig-obj)
target_link_libraries(suites PRIVATE oracle bigmul_internal -static)
