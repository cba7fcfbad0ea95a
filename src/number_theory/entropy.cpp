#include <bigmul/number_theory.hpp>

#include <array>
#include <cerrno>
#include <cstddef>
#include <limits>
#include <system_error>

#include "runtime/os.hpp"

namespace bigmul {
namespace {

// The operating system's entropy as a generator. std::random_device promises no such source.
class SystemEntropy {
 public:
  using result_type = Limb;

  static constexpr Limb min() { return 0; }
  static constexpr Limb max() { return std::numeric_limits<Limb>::max(); }

  Limb operator()() {
    if (unused_ == 0) {
      if (!detail::os::read_entropy(std::as_writable_bytes(std::span(buffer_)))) {
        throw std::system_error(errno, std::generic_category(), "cannot read the system's entropy");
      }
      unused_ = buffer_.size();
    }
    return buffer_[--unused_];
  }

 private:
  std::array<Limb, 32> buffer_{};  // the most that one call gives
  std::size_t unused_ = 0;
};

}  // namespace

Integer random_prime(std::uint64_t bits) {
  SystemEntropy entropy;
  return random_prime(entropy, bits);
}

}  // namespace bigmul
