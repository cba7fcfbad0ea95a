// Jobs that are larger than memory, or too long to lose. Their numbers live in a folder, with a
// checkpoint from which the same call resumes. pi.hpp has the other such job.
#pragma once

#include <bigmul/api.h>

#include <cstdint>
#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace bigmul {

// In bytes.
struct FarCost {
  std::uint64_t memory;  // the most that is resident, with a few megabytes for the process itself
  std::uint64_t disk;    // the most that is in the folder
  std::uint64_t moved;   // to and from the folder
};

struct FarProgress {
  std::string_view phase;  // a word or two for people to read
  double fraction;         // of the whole job
  double resumed;          // the part of that which earlier runs did
  FarCost expected;        // of the whole job
};

struct FarOptions {
  // In UTF-8. It is made if need be, but its parent is not.
  std::string work_dir;

  // The most resident bytes. With 0, the job takes what makes it fastest.
  std::uint64_t memory = 0;

  // Both are called only on the calling thread. Return false to cancel.
  std::function<bool(const FarProgress&)> progress = nullptr;
  // Is told of damage that was found, and is being made good.
  std::function<void(const std::string&)> warn = nullptr;
};

struct FarReport {
  std::uint64_t hash;       // the digits, as one integer with no sign or point, modulo 2^61 - 1
  std::uint64_t disk;       // the most bytes that were in the folder
  std::uint64_t moved;      // by this run
  std::uint64_t transfers;  // how many runs of neighbouring bytes those were
};

// Is handed the text in order, on the calling thread, and then an empty piece. The checkpoint lasts
// until that last call returns, so make the text safe there. A resumed job hands over all of it.
using DigitSink = std::function<void(std::string_view)>;

// The progress callback returned false. The checkpoint remains.
class BIGMUL_API FarCancelled : public std::runtime_error {
 public:
  using runtime_error::runtime_error;
};

// The job does not fit, the folder cannot be used, or damage keeps coming back. A file that cannot
// be read or written throws std::system_error instead.
class BIGMUL_API FarError : public std::runtime_error {
 public:
  using runtime_error::runtime_error;
};

// The product of the numbers in two files, as multiply_text gives it. Each is a sign if any and
// digits, on one line or in lines of one length. Throws std::invalid_argument for anything else.
BIGMUL_API FarReport multiply_files(const std::string& a_path, const std::string& b_path, int base,
                                    const FarOptions& options, const DigitSink& sink);

}  // namespace bigmul
