#include "cli/system/failure.hpp"

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <new>
#include <system_error>
#include <thread>

#include "cli/system/os.hpp"

namespace bigmul::cli {
namespace {

constinit std::atomic<const char*> file_to_remove = nullptr;
constinit std::terminate_handler standard_terminate = nullptr;

void report(const char* message) { std::fprintf(stderr, "bigmul: %s\n", message); }

void remove_file() {
  if (const char* const path = file_to_remove.load()) os::remove_file(path);
}

[[noreturn]] void exit_at_once(const char* message) {
  // Threads that fail together report once.
  static constinit std::atomic<bool> exiting = false;
  while (exiting.exchange(true)) std::this_thread::yield();
  report(message);
  remove_file();
  std::_Exit(kExitFailure);
}

// A lack of resources is reported as it is anywhere else. The rest are bugs, and still abort.
void on_terminate() {
  if (!std::current_exception()) {
    if (errno == ENOMEM) exit_at_once(kOutOfMemory);
    return standard_terminate();
  }
  try {
    throw;
  } catch (const std::bad_alloc&) {
    exit_at_once(kOutOfMemory);
  } catch (const std::runtime_error& error) {  // how oneTBB reports a thread that did not start
    exit_at_once(error.what());
  } catch (...) {
    standard_terminate();
  }
}

}  // namespace

void throw_errno(const std::string& action) {
  throw std::system_error(errno, std::generic_category(), action);
}

void prepare_for_sudden_ends() noexcept {
  standard_terminate = std::set_terminate(on_terminate);
  os::on_fatal_signal(remove_file);
}

void remove_at_sudden_end(const char* path) noexcept { file_to_remove = path; }

int run_and_report(const std::function<void()>& body) {
  try {
    body();
    return 0;
  } catch (const UsageError& error) {
    report(error.what());
    std::fputs("Run with --help for usage and examples.\n", stderr);
    return kExitUsage;
  } catch (const std::bad_alloc&) {
    report(kOutOfMemory);
  } catch (const std::exception& error) {
    report(error.what());
  }
  return kExitFailure;
}

}  // namespace bigmul::cli
