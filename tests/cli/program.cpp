#include "cli/program.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <utility>

namespace bigmul::test {
namespace {

int as_shell_reports(int status) {
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

}  // namespace

// Scripts run in root_/work. Their text and streams are kept beside it, out of their sight.
Shell::Shell() : root_(std::filesystem::temp_directory_path() / "bigmul-test-XXXXXX") {
  if (mkdtemp(root_.data()) == nullptr) throw std::runtime_error("cannot create " + root_);
  std::filesystem::create_directory(root_ + "/work");
}

Shell::~Shell() {
  std::error_code ignored;
  std::filesystem::remove_all(root_, ignored);
}

Outcome Shell::run(std::string_view script, std::string_view input) const {
  write("../script", script);
  write("../in", input);
  const std::string command = "cd '" + root_ +
                              "/work' && PATH='" BIGMUL_PROGRAM_DIR
                              "':$PATH sh ../script <../in >../out 2>../err";
  const int status = std::system(command.c_str());  // NOLINT(concurrency-mt-unsafe)
  return {as_shell_reports(status), read("../out"), read("../err")};
}

void Shell::write(const std::string& name, std::string_view bytes) const {
  std::ofstream file(root_ + "/work/" + name, std::ios::binary);
  if (!(file << bytes << std::flush)) throw std::runtime_error("cannot write " + name);
}

std::string Shell::read(const std::string& name) const {
  const std::ifstream file(root_ + "/work/" + name, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + name);
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return bytes.str();
}

Outcome run(std::string_view script, std::string_view input) { return Shell().run(script, input); }

Typist::Typist(const Shell& shell, std::string_view script)
    : terminal_(posix_openpt(O_RDWR | O_NOCTTY)) {
  std::array<char, 128> name{};
  if (terminal_ < 0 || grantpt(terminal_) != 0 || unlockpt(terminal_) != 0 ||
      ptsname_r(terminal_, name.data(), name.size()) != 0) {
    throw std::runtime_error("cannot open a pseudo-terminal");
  }
  // libedit never frees the name of a function that is added to it.
  const std::string command = "export ASAN_OPTIONS=$ASAN_OPTIONS:detect_leaks=0; cd '" +
                              shell.root_ +
                              "/work' && export PATH='" BIGMUL_PROGRAM_DIR
                              "':$PATH TERM=vt100 LC_ALL=C EDITRC=/dev/null && " +
                              std::string(script);
  child_ = fork();
  if (child_ < 0) throw std::runtime_error("cannot fork");
  if (child_ != 0) return;
  setsid();
  const int screen = open(name.data(), O_RDWR);
  const winsize size = {24, 200, 0, 0};
  ioctl(screen, TIOCSCTTY, 0);
  ioctl(screen, TIOCSWINSZ, &size);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) dup2(screen, stream);
  close(terminal_);
  std::signal(SIGINT, SIG_DFL);  // a job in the background inherits it ignored
  execl("/bin/sh", "sh", "-c", command.c_str(), nullptr);
  _exit(127);
}

Typist::~Typist() {
  close(terminal_);
  if (child_ < 0) return;
  kill(-child_, SIGKILL);
  waitpid(child_, nullptr, 0);
}

void Typist::type(std::string_view keys) const {
  if (write(terminal_, keys.data(), keys.size()) != std::ssize(keys)) {
    throw std::runtime_error("cannot type");
  }
}

std::string Typist::await(std::string_view text) {
  while (shown_.find(text) == std::string::npos) {
    if (!read_more()) throw std::runtime_error("no " + std::string(text) + " in: " + shown_);
  }
  std::string seen = shown_.substr(0, shown_.find(text) + text.size());
  shown_.erase(0, seen.size());
  return seen;
}

int Typist::status() {
  while (read_more()) continue;
  int status = 0;
  waitpid(std::exchange(child_, -1), &status, 0);
  return as_shell_reports(status);
}

bool Typist::read_more() {
  constexpr int kPatienceInMilliseconds = 120'000;
  pollfd request = {terminal_, POLLIN, 0};
  if (poll(&request, 1, kPatienceInMilliseconds) == 0) {
    throw std::runtime_error("the program is silent after: " + shown_);
  }
  std::array<char, 4096> bytes{};
  const ssize_t count = read(terminal_, bytes.data(), bytes.size());
  if (count > 0) shown_.append(bytes.data(), static_cast<std::size_t>(count));
  return count > 0;
}

bool program_edits_lines() { return BIGMUL_HAS_LIBEDIT; }

}  // namespace bigmul::test
