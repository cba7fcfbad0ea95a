#include "cli/program.hpp"

#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace bigmul::test {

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
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read("../out"),
          read("../err")};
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

}  // namespace bigmul::test
