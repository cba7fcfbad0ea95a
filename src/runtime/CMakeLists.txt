target_sources(bigmul PRIVATE cache.cpp contract.cpp cpu.cpp scratch.cpp threads.cpp version.cpp)
set_source_files_properties(version.cpp TARGET_DIRECTORY bigmul
  PROPERTIES COMPILE_DEFINITIONS BIGMUL_VERSION="${PROJECT_VERSION}")

if(BIGMUL_THREADS)
  find_package(TBB REQUIRED COMPONENTS tbb)
  target_link_libraries(bigmul PRIVATE TBB::tbb)
  set_source_files_properties(threads.cpp TARGET_DIRECTORY bigmul
    PROPERTIES COMPILE_DEFINITIONS BIGMUL_THREADS)
endif()
