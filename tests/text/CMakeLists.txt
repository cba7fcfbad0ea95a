bigmul_add_suite(text EVERY_KERNEL UNITY groups_test.cpp plan_test.cpp product_test.cpp)
