// What a run of the program should have done.
#pragma once

#include <gtest/gtest.h>

#include <string>

#include "cli/program.hpp"

namespace bigmul::test {

inline void expect_holds(const std::string& text, const std::string& part) {
  EXPECT_NE(text.find(part), std::string::npos) << text << "lacks: " << part;
}

inline void expect_prints(const Outcome& outcome, const std::string& out) {
  EXPECT_EQ(outcome.out, out);
  EXPECT_EQ(outcome.err, "");
  EXPECT_EQ(outcome.status, 0);
}

inline void expect_fails(const Outcome& outcome, const std::string& message, int status = 1) {
  EXPECT_EQ(outcome.out, "");
  expect_holds(outcome.err, message);
  EXPECT_EQ(outcome.status, status) << message;
}

// Whether script(1) can give the program a terminal.
inline bool has_terminal() { return run("script -qec true /dev/null").status == 0; }

}  // namespace bigmul::test
