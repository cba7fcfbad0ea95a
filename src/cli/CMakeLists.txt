find_package(CLI11 REQUIRED)

# Everything but the command line, so that tests can call it.
add_library(bigmul_cli STATIC
  commands/calc/budget.cpp
  commands/calc/calculator.cpp
  commands/calc/command.cpp
  commands/calc/doubts.cpp
  commands/calc/functions.cpp
  commands/calc/guarded.cpp
  commands/calc/lexer.cpp
  commands/calc/literal.cpp
  commands/calc/names.cpp
  commands/calc/notation.cpp
  commands/calc/parser.cpp
  commands/calc/searches.cpp
  commands/calc/session.cpp
  commands/calc/steps.cpp
  commands/calc/watch.cpp
  commands/explain/by_hand.cpp
  commands/explain/by_transform.cpp
  commands/explain/command.cpp
  commands/explain/fields.cpp
  commands/explain/page.cpp
  commands/explain/plan.cpp
  commands/explain/text_plan.cpp
  commands/far/commands.cpp
  commands/far/disk_host.cpp
  commands/far/display.cpp
  commands/info.cpp
  commands/mul.cpp
  commands/pi.cpp
  manual/completion.cpp
  manual/pages.cpp
  system/failure.cpp
  system/memory.cpp
  system/os/posix.cpp
  system/os/windows.cpp
  system/output.cpp
  system/phase_display.cpp
  system/quantity.cpp
  system/terminal.cpp
  text/input.cpp
  text/label.cpp
  text/layout.cpp
  text/numeral.cpp
  text/operand.cpp
  text/unicode.cpp
)
find_package(Threads REQUIRED)
target_link_libraries(bigmul_cli PUBLIC bigmul_internal PRIVATE Threads::Threads)

include(${PROJECT_SOURCE_DIR}/cmake/Libedit.cmake)
if(TARGET bigmul_libedit)
  target_link_libraries(bigmul_cli PRIVATE bigmul_libedit)
  set_property(SOURCE system/terminal.cpp APPEND PROPERTY COMPILE_DEFINITIONS BIGMUL_HAS_LIBEDIT)
endif()
bigmul_precompile(bigmul_cli)

add_library(bigmul_command_line STATIC command_line.cpp)
target_link_libraries(bigmul_command_line PUBLIC bigmul_cli PRIVATE CLI11::CLI11)
# CLI11 runs once and is slow to optimise.
target_compile_options(bigmul_command_line PRIVATE $<IF:$<CONFIG:Debug>,-O0,-O1> -fno-inline-functions)

add_executable(bigmul_program main.cpp)
target_link_libraries(bigmul_program PRIVATE bigmul_command_line)
set_target_properties(bigmul_program PROPERTIES
  OUTPUT_NAME bigmul RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(WIN32)
  # One file with no DLLs beside it, and the stack that the calculator has elsewhere.
  target_link_options(bigmul_program PRIVATE -static LINKER:--stack,8388608)
endif()

if(BIGMUL_INSTALL)
  install(TARGETS bigmul_program)
  include(${PROJECT_SOURCE_DIR}/cmake/Manual.cmake)
endif()

if(BIGMUL_BUILD_MPI)
  add_subdirectory(mpi)
endif()
