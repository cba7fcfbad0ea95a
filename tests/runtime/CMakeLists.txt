bigmul_add_suite(runtime EVERY_KERNEL UNITY
  cpu_test.cpp
  float_environment_test.cpp
  fork_test.cpp
  scratch_test.cpp
  threads_test.cpp
)
if(BIGMUL_THREADS)
  target_link_libraries(runtime_test PRIVATE TBB::tbb)
  target_compile_definitions(runtime_test PRIVATE BIGMUL_THREADS)
endif()

# A program of its own, because it tells the library that there are 64 cores.
if(BIGMUL_THREADS AND NOT APPLE)
  bigmul_add_suite(many_threads EVERY_KERNEL many_threads_test.cpp)
  target_link_libraries(many_threads_test PRIVATE TBB::tbb)
  target_link_options(many_threads_test PRIVATE LINKER:--wrap=_ZN6bigmul6detail10core_countEv)
  if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=thread")
    add_test(NAME many_threads.planted_race
      COMMAND many_threads_test --gtest_also_run_disabled_tests --gtest_filter=*PlantedRace)
    set_tests_properties(many_threads.planted_race
      PROPERTIES PASS_REGULAR_EXPRESSION "ThreadSanitizer: data race")
  endif()
endif()
