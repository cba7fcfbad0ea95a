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
  friend class Typist;

  std::string root_;
};

// Runs a script in a new Shell: run("bigmul mul 2 3").out is "6\n".
Outcome run(std::string_view script, std::string_view input = "");

// A script on a pseudo-terminal, in a Shell's folder, that is typed at as a person would.
class Typist {
 public:
  Typist(const Shell& shell, std::string_view script);
  Typist(const Typist&) = delete;
  Typist& operator=(const Typist&) = delete;
  ~Typist();

  void type(std::string_view keys) const;

  // Waits for this text, and returns all that was shown up to its end and not yet returned. Throws
  // if the script ends first, or shows nothing for two minutes.
  std::string await(std::string_view text);

  // Waits for the script to end. As Outcome::status.
  int status();

 private:
  bool read_more();

  int terminal_ = -1;
  int child_ = -1;
  std::string shown_;
};

// Whether the program was built with libedit.
bool program_edits_lines();

}  // namespace bigmul::test
