# An outside project, which tests/packaging/run builds. It fetches bigmul from BIGMUL_URL if that is
# set, and otherwise finds an installed one.
cmake_minimum_required(VERSION 3.25)
project(outside CXX)

if(BIGMUL_URL)
  include(FetchContent)
  FetchContent_Declare(bigmul GIT_REPOSITORY ${BIGMUL_URL} GIT_TAG main)
  FetchContent_MakeAvailable(bigmul)
else()
  find_package(bigmul 0.1 REQUIRED)
endif()

add_executable(outside outside.cpp)
target_link_libraries(outside PRIVATE bigmul::bigmul)

add_library(plugin MODULE plugin.cpp)
target_link_libraries(plugin PRIVATE bigmul::bigmul)
add_executable(host host.cpp)
target_link_libraries(host PRIVATE ${CMAKE_DL_LIBS})
