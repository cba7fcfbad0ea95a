#include "cli/failure.hpp"

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <new>
#include <system_error>

namespace bigmul::cli {

void throw_errno(const std::string& action) {
  throw std::system_error(errno, std::generic_category(), action);
}

int run_and_report(const std::function<void()>& body) {
  // A closed pipe or a limit on file size then fails the write, instead of ending the process.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    body();
    return 0;
  } catch (const UsageError& error) {
    std::fprintf(stderr, "bigmul: %s\nRun with --help for usage and examples.\n", error.what());
    return kExitUsage;
  } catch (const std::bad_alloc&) {
    std::fputs("bigmul: there is not enough memory for numbers this large\n", stderr);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "bigmul: %s\n", error.what());
  }
  return kExitFailure;
}

}  // namespace bigmul::cli
