find_package(CLI11 REQUIRED)

# Everything but the command line, so that tests can call it.
add_library(bigmul_cli STATIC
  calc/budget.cpp
  calc/calculator.cpp
  calc/command.cpp
  calc/functions.cpp
  calc/guarded.cpp
  calc/lexer.cpp
  calc/parser.cpp
  explain/by_hand.cpp
  explain/by_transform.cpp
  explain/command.cpp
  explain/page.cpp
  explain/plan.cpp
  failure.cpp
  info.cpp
  input.cpp
  memory.cpp
  mul.cpp
  numeral.cpp
  operand.cpp
  output.cpp
  phase_display.cpp
  pi.cpp
  quantity.cpp
  unicode.cpp
)
target_link_libraries(bigmul_cli PUBLIC bigmul_internal)

add_executable(bigmul_program main.cpp)
target_link_libraries(bigmul_program PRIVATE bigmul_cli CLI11::CLI11)
set_target_properties(bigmul_program PROPERTIES
  OUTPUT_NAME bigmul RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# CLI11 runs once and is slow to optimise.
target_compile_options(bigmul_program PRIVATE $<IF:$<CONFIG:Debug>,-O0,-O1> -fno-inline-functions)

if(BIGMUL_INSTALL)
  install(TARGETS bigmul_program)
endif()
