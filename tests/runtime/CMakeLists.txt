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
