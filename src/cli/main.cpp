#include "cli/command_line.hpp"
#include "cli/system/failure.hpp"
#include "cli/system/os.hpp"

int main(int argc, char** argv) {
  using namespace bigmul::cli;
  return run_and_report([&] { run_command_line(os::start(argc, argv)); });
}
