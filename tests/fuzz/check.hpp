// How a fuzz target fails. Any exception that leaves a target is a finding.
#pragma once

#include <stdexcept>

namespace bigmul::fuzz {

class Finding : public std::runtime_error {
 public:
  using runtime_error::runtime_error;
};

inline void check(bool holds, const char* claim) {
  if (!holds) throw Finding(claim);
}

}  // namespace bigmul::fuzz
