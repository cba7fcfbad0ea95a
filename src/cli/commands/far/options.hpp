// The options that make `pi` or `mul` a far job, as they were typed.
#pragma once

#include <optional>
#include <string>

namespace bigmul::cli {

struct FarCommandOptions {
  std::optional<std::string> memory;
  std::optional<std::string> work_dir;

  [[nodiscard]] bool are_given() const { return memory || work_dir; }
};

}  // namespace bigmul::cli
