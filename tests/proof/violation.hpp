// How an abstract value reports a step that the proof does not allow.
#pragma once

#include <stdexcept>
#include <string>

namespace bigmul::proof {

struct Violation : std::logic_error {
  explicit Violation(const std::string& what) : logic_error("proof violated: " + what) {}
};

}  // namespace bigmul::proof
