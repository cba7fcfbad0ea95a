// What the calculator tells, and asks of, whoever waits for a line.
#pragma once

#include <bigmul/factor.hpp>

#include <cstddef>
#include <string>

namespace bigmul::cli::calc {

// Every call comes from the thread that evaluates the line.
class Listener {
 public:
  virtual ~Listener() = default;

  // The line is accepted, but at this byte it may not say what was meant.
  virtual void warn(std::size_t /*offset*/, const std::string& /*cause*/) {}

  // Many times a second. `used` is the part of its limit that the search has spent.
  virtual void search_goes_on(const SearchProgress& /*progress*/, double /*used*/) {}
  virtual void search_ended() noexcept {}

  // Whether to give the line up. Asked before each step, and during a search.
  virtual bool interrupted() { return false; }
};

}  // namespace bigmul::cli::calc
