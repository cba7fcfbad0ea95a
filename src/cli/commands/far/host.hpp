// Where a far command runs: on this machine and its disk, or on the ranks of a cluster.
#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "far/job.hpp"
#include "far/text/number_file.hpp"
#include "far/text/writer.hpp"

namespace bigmul::cli {

// On a cluster every rank makes the same calls.
class Host {
 public:
  Host() = default;
  Host(const Host&) = delete;
  Host& operator=(const Host&) = delete;
  virtual ~Host() = default;

  // Just one process does.
  [[nodiscard]] virtual bool speaks() const = 0;

  // As --threads.
  virtual void use_threads(unsigned count) = 0;

  virtual detail::Site site(const FarOptions& options) = 0;

  // A larger file is streamed.
  [[nodiscard]] virtual std::uint64_t most_bytes_to_read_whole(const FarOptions& options) const = 0;
  virtual detail::TextSource open_source(const std::string& path) = 0;

  // For a line of at most that many bytes. The tag is as for Output.
  virtual std::unique_ptr<detail::TextTarget> open_target(const std::string& path,
                                                          std::uint64_t bytes,
                                                          const std::string& tag) = 0;

  // Whole lines on what a job is expected to take, and on what it took.
  [[nodiscard]] virtual std::string describe(const FarCost& expected) const = 0;
  virtual std::string describe(const FarReport& report) = 0;
};

std::unique_ptr<Host> disk_host();

}  // namespace bigmul::cli
