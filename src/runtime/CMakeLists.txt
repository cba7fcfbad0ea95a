target_sources(bigmul PRIVATE
  blank_text.cpp cache.cpp contract.cpp control_groups.cpp cpu.cpp limb_cache.cpp locks.cpp
  os/posix.cpp os/posix_file.cpp os/windows.cpp os/windows_file.cpp
  scratch.cpp threads.cpp version.cpp)
if(cxx_std_23 IN_LIST CMAKE_CXX_COMPILE_FEATURES)
  set_source_files_properties(blank_text.cpp TARGET_DIRECTORY bigmul
    PROPERTIES COMPILE_OPTIONS -std=c++2b)
endif()
set_source_files_properties(version.cpp TARGET_DIRECTORY bigmul
  PROPERTIES COMPILE_DEFINITIONS BIGMUL_VERSION="${PROJECT_VERSION}")

if(BIGMUL_THREADS)
  target_link_libraries(bigmul PRIVATE TBB::tbb)
  set_source_files_properties(threads.cpp TARGET_DIRECTORY bigmul
    PROPERTIES COMPILE_DEFINITIONS BIGMUL_THREADS)
  target_sources(bigmul PRIVATE arena.cpp)
  # ThreadSanitizer would see the half of oneTBB that is in headers, but not the half that orders it.
  set_source_files_properties(arena.cpp TARGET_DIRECTORY bigmul
    PROPERTIES COMPILE_OPTIONS -fno-sanitize=thread)
endif()
