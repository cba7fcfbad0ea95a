bigmul_add_suite(far EVERY_KERNEL UNITY arithmetic_test.cpp disk.cpp jobs_test.cpp)
bigmul_add_suite(far_recovery UNITY checkpoint_test.cpp disk.cpp recovery_test.cpp)
foreach(suite far_test far_recovery_test)
  target_link_options(${suite} PRIVATE LINKER:--wrap=pread,--wrap=pwrite,--wrap=fsync,--wrap=rename)
endforeach()
set_source_files_properties(checkpoint_test.cpp PROPERTIES
  COMPILE_DEFINITIONS BIGMUL_STORED_DIR="${CMAKE_CURRENT_SOURCE_DIR}/stored")
