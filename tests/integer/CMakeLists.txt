bigmul_add_suite(integer EVERY_KERNEL division_test.cpp text_test.cpp value_test.cpp)
# A program of its own, because it replaces operator new.
bigmul_add_suite(integer_memory memory_test.cpp)
