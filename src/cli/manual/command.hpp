// The command line as data, from which its help, manual page and completions are all written.
#pragma once

#include <string>
#include <vector>

namespace bigmul::cli::manual {

struct Operand {
  std::string name;
  std::string help;
  bool required;
};

struct Option {
  std::string name;    // without its dashes
  std::string letter;  // the short form, if there is one
  std::string value;   // such as N, or empty for a flag. A FILE or DIR is completed as one.
  std::string help;    // if it ends in "One of a, b, c", those are completed
};

struct Command {
  std::string name;
  std::string summary;
  std::string footer;  // tables and examples, already laid out
  std::vector<Operand> operands;
  std::vector<Option> options;
  std::vector<Command> commands;
};

}  // namespace bigmul::cli::manual
