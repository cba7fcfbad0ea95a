bigmul_add_suite(integer EVERY_KERNEL division_test.cpp text_test.cpp)
