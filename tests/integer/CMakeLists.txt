bigmul_add_suite(integer EVERY_KERNEL UNITY
  bits_test.cpp
  combinatorics_test.cpp
  convert_test.cpp
  limit_test.cpp
  operators_test.cpp
  random_test.cpp
  roots_test.cpp
  streams_test.cpp
  text_test.cpp
)
# A program of its own, because it replaces operator new.
bigmul_add_suite(integer_memory memory_test.cpp)
if(NOT APPLE)
  target_link_options(integer_memory_test PRIVATE LINKER:--wrap=mmap)
  target_compile_definitions(integer_memory_test PRIVATE BIGMUL_WRAP_MMAP)
endif()
