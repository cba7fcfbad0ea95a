// Far jobs on budgets so small that short numbers go through every path.
#pragma once

#include <gtest/gtest.h>
#include <bigmul/runtime.hpp>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <set>
#include <sstream>

#include "far/store/file_store.hpp"
#include "far/text_product.hpp"
#include "pi/far_digits.hpp"
#include "support/operands.hpp"

namespace bigmul::test {

namespace fs = std::filesystem;

// In memory if possible, since these jobs make files by the thousand.
class TemporaryFolder {
 public:
  TemporaryFolder() {
    for (const fs::path& parent : {fs::path("/dev/shm"), fs::temp_directory_path()}) {
      path_ = parent / "bigmul-far-XXXXXX";
      if (mkdtemp(path_.data()) != nullptr) return;
    }
    throw std::runtime_error("cannot make " + path_);
  }
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder() { fs::remove_all(path_); }

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] std::string operator/(const std::string& name) const { return path_ + '/' + name; }

  [[nodiscard]] std::set<std::string> names() const {
    std::set<std::string> names;
    for (const auto& entry : fs::directory_iterator(path_)) names.insert(entry.path().filename());
    return names;
  }

 private:
  std::string path_;
};

inline std::string read_file(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

inline void write_file(const std::string& path, std::string_view bytes) {
  std::ofstream(path, std::ios::binary) << bytes;
}

inline detail::Budget tiny_budget(std::size_t kibibytes,
                                  std::optional<detail::FarMethod> method = std::nullopt) {
  detail::Budget budget = detail::make_budget(kibibytes << 10);
  budget.overlap = std::min(budget.threads, 2U);
  budget.least_share = 16;
  budget.least_saved_work = 0;
  budget.method = method;
  return budget;
}

// Runs a job, and returns its text.
using FarJob = std::function<std::string(const FarOptions&)>;

template <class Run>
FarJob job_on(const detail::Budget& budget, const Run& run) {
  return [=](const FarOptions& options) {
    detail::FileStore store;
    const auto budget_for = [&](std::size_t limbs, std::size_t) {
      detail::Budget own = budget;
      own.grain = limbs / 2;
      return own;
    };
    std::string text;
    bool ended = false;
    detail::SinkTarget target([&](std::string_view piece) {
      EXPECT_FALSE(std::exchange(ended, piece.empty()));
      text += piece;
    });
    run(detail::Site{store, budget_for, options}, target);
    EXPECT_TRUE(ended);
    return text;
  };
}

inline FarJob pi_job(std::size_t digits, const detail::Budget& budget,
                     const PiOptions& options = {}, Limb error = detail::kPiError) {
  return job_on(budget, [=](const detail::Site& site, detail::TextTarget& target) {
    write_far_pi(digits, options, site, target, error);
  });
}

inline FarJob mul_job(const std::string& a, const std::string& b, unsigned base,
                      const detail::Budget& budget) {
  return job_on(budget, [=](const detail::Site& site, detail::TextTarget& target) {
    const detail::TextSource x = detail::string_source("a", a);
    const detail::TextSource y = detail::string_source("b", b);
    multiply_sources(x, a == b ? x : y, base, site, target);
  });
}

// In a folder of its own, which it must leave empty.
inline std::string run_afresh(const FarJob& job) {
  const TemporaryFolder folder;
  std::string text = job({.work_dir = folder.path(),
                          .warn = [](const std::string& warning) { ADD_FAILURE() << warning; }});
  EXPECT_TRUE(folder.names().empty());
  return text;
}

// Cancels it once that much is done.
inline void run_part(const FarJob& job, const TemporaryFolder& folder, double fraction) {
  const auto progress = [&](const FarProgress& now) { return now.fraction < fraction; };
  EXPECT_THROW(job({.work_dir = folder.path(), .progress = progress}), FarCancelled);
}

inline std::string random_digits(Random& random, std::size_t count, unsigned base = 10) {
  std::string digits(count, '1');
  for (std::size_t i = 1; i < count; ++i) {
    digits[i] = "0123456789abcdefghijklmnopqrstuvwxyz"[random() % base];
  }
  return digits;
}

// The message of what `run` throws, which must be an Error.
template <class Error, class Run>
std::string message_of(const Run& run) {
  try {
    run();
  } catch (const Error& error) {
    return error.what();
  }
  return "nothing was thrown";
}

inline testing::AssertionResult holds(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << '"' << text << "\" lacks \"" << part << '"';
}

class ThreadCount {
 public:
  explicit ThreadCount(unsigned count) { set_threads(count); }
  ThreadCount(const ThreadCount&) = delete;
  ThreadCount& operator=(const ThreadCount&) = delete;
  ~ThreadCount() { set_threads(1); }
};

}  // namespace bigmul::test
