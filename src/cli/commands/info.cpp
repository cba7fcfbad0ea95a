#include "cli/commands/info.hpp"

#include <bigmul/integer.hpp>
#include <bigmul/runtime.hpp>

#include <cstdint>
#include <string>

#include "cli/system/output.hpp"
#include "runtime/scratch.hpp"

namespace bigmul::cli {

void run_info() {
  constexpr double kDigitsPerBit = 0.30102999566398120;  // log10(2)
  constexpr auto kMostDigits = static_cast<std::uint64_t>(Integer::kMaxBits * kDigitsPerBit);
  constexpr std::size_t kIdleBytes = detail::kBriefCacheBytes + detail::kLastingCacheBytes;
  const std::string kernels(kernel_name());

  Output output;
  output.write_line("version:        " + std::string(version()));
  output.write_line("kernel set:     " + kernels);
  output.write_line("threads:        " + std::to_string(thread_count()));
  output.write_line("largest number: " + std::to_string(Integer::kMaxBits) + " bits (" +
                    std::to_string(kMostDigits) + " decimal digits), memory permitting");
  output.write_line("idle scratch:   at most " + std::to_string(kIdleBytes >> 20) +
                    " MiB, and one workspace that the system may take back");
  output.commit();
}

}  // namespace bigmul::cli
