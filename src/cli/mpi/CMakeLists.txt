set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI 3.0 REQUIRED COMPONENTS CXX)

set(store ${PROJECT_SOURCE_DIR}/src/far/mpi)
add_executable(bigmul_mpi
  cluster.cpp main.cpp ${store}/rank_store.cpp ${store}/ranks.cpp ${store}/shared_file.cpp)
target_link_libraries(bigmul_mpi PRIVATE bigmul_command_line MPI::MPI_CXX)
set_target_properties(bigmul_mpi PROPERTIES
  OUTPUT_NAME bigmul-mpi RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(BIGMUL_INSTALL)
  install(TARGETS bigmul_mpi)
endif()
