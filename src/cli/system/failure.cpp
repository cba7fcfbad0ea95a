#include "cli/system/failure.hpp"

#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <exception>
#include <new>
#include <system_error>

namespace bigmul::cli {
namespace {

constinit std::atomic<const char*> file_to_remove = nullptr;
constinit std::terminate_handler standard_terminate = nullptr;

void report(const char* message) { std::fprintf(stderr, "bigmul: %s\n", message); }

void remove_file() {
  if (const char* const path = file_to_remove.load()) unlink(path);
}

void remove_file_and_die(int signal) {
  remove_file();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

[[noreturn]] void exit_at_once(const char* message) {
  flockfile(stderr);  // for good, so that threads that fail together report once
  report(message);
  remove_file();
  _exit(kExitFailure);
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
  // A closed pipe or a limit on file size then fails the write, instead of ending the process.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  // A signal that the caller ignores, as nohup does, stays ignored.
  for (const int signal : {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGABRT}) {
    struct sigaction before {};
    sigaction(signal, nullptr, &before);
    if (before.sa_handler == SIG_DFL) std::signal(signal, remove_file_and_die);
  }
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
