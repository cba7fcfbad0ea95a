// Runs the built program as a user would: from a shell, in a folder of its own.
#pragma once

#include <string>
#include <string_view>

namespace bigmul::test {

struct Outcome {
  int status;  // as the shell reports it: 128 + n after signal n
  std::string out;
  std::string err;
};

// An empty temporary folder, removed with all that it holds.
class Shell {
 public:
  Shell();
  Shell(const Shell&) = delete;
  Shell& operator=(const Shell&) = delete;
  ~Shell();

  // Runs a /bin/sh script in the folder, with `bigmul` on its PATH and `input` on standard input.
  [[nodiscard]] Outcome run(std::string_view script, std::string_view input = "") const;

  void write(const std::string& name, std::string_view bytes) const;
  [[nodiscard]] std::string read(const std::string& name) const;

 private:
  std::string root_;
};

// Runs a script in a new Shell: run("bigmul mul 2 3").out is "6\n".
Outcome run(std::string_view script, std::string_view input = "");

}  // namespace bigmul::test
