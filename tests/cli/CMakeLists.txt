bigmul_add_suite(cli UNITY
  calc_test.cpp
  explain_test.cpp
  far_test.cpp
  number_file_test.cpp
  pi_test.cpp
  program.cpp
  program_test.cpp
)
target_link_libraries(cli_test PRIVATE bigmul_cli)
add_dependencies(cli_test bigmul_program)
set_property(SOURCE program.cpp PROPERTY COMPILE_DEFINITIONS
  BIGMUL_PROGRAM_DIR="$<TARGET_FILE_DIR:bigmul_program>"
  BIGMUL_HAS_LIBEDIT=$<TARGET_EXISTS:bigmul_libedit>)
