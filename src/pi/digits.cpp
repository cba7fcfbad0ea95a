#include "pi/digits.hpp"

#include <bigmul/runtime.hpp>

#include <algorithm>
#include <bit>
#include <optional>
#include <string_view>

#include "natural/radix.hpp"
#include "pi/chudnovsky.hpp"
#include "pi/terms.hpp"
#include "pi/verify.hpp"
#include "runtime/scratch.hpp"

namespace bigmul::detail {
namespace {

constexpr std::uint64_t kMostDigits = 200'000'000'000;
constexpr std::string_view kWholePart = "3.";
constexpr unsigned kHexBits = 4;
constexpr std::size_t kHexDigitsPerLimb = kLimbBits / kHexBits;
static_assert(terms_to_gain(kMostDigits / kHexDigitsPerLimb) < kMostTerms * 3 / 4);

void check_request(std::size_t count, const PiOptions& options) {
  if (options.base != 10 && options.base != 16) {
    throw std::invalid_argument("digits of pi are in base 10 or 16, not " +
                                std::to_string(options.base));
  }
  if (count > kMostDigits) {
    throw std::length_error(std::to_string(count) + " digits of pi are past the limit of " +
                            std::to_string(kMostDigits));
  }
}

// Fitted to measured peaks, which come in the last division or, with its text, the conversion.
std::uint64_t peak_bytes(std::size_t limbs) {
  constexpr std::uint64_t kFixedBytes = 8 << 20;
  // The pool's idle blocks, and the rounding of blocks to huge pages.
  constexpr std::uint64_t kMostOverheadBytes = kLastingCacheBytes + (32 << 20);
  const std::uint64_t bytes = limbs * sizeof(Limb);
  // Each level of a tree that is split among threads leaves its own blocks in the pool.
  const auto split_levels = static_cast<std::uint64_t>(std::bit_width(thread_count() - 1));
  constexpr std::size_t kLeanLimbs = std::size_t{1} << 22;  // from here no transform is kept
  const std::uint64_t copies = (limbs <= kLeanLimbs ? 19 : 14) + split_levels;
  return kFixedBytes + std::min(24 * bytes, kMostOverheadBytes) + copies * bytes;
}

// The system refuses one block that could never fit, though it would grant the same in pieces and
// kill the process hours later. The block is never touched.
void probe_memory(std::uint64_t bytes) {
  constexpr std::uint64_t kWorthProbing = 2 * kLastingCacheBytes;  // so the pool does not keep it
  if (bytes > kWorthProbing) const Block probe(bytes, Tenure::lasting);
}

// As fraction_to_digits, and exact.
Limb fraction_to_hex(std::span<char> digits, ConstLimbs fraction) {
  const auto limb_at = [&](std::size_t digit) {
    return fraction.size() - 1 - digit / kHexDigitsPerLimb;
  };
  const auto bits_before = [](std::size_t digit) {
    return static_cast<unsigned>(digit % kHexDigitsPerLimb * kHexBits);
  };
  for (std::size_t i = 0; i < digits.size(); ++i) {
    digits[i] = kDigitCharacters[fraction[limb_at(i)] << bits_before(i) >> (kLimbBits - kHexBits)];
  }
  const std::size_t next = limb_at(digits.size());
  return shifted_in(fraction[next], fraction[next - 1], bits_before(digits.size()));
}

// Whether moving `tail`, the 64 bits after the guard digits, by `margin` could carry past them.
bool is_near_boundary(std::string_view guard, Limb tail, Limb margin, unsigned base) {
  const auto consists_of = [&](char digit) {
    return guard.find_first_not_of(digit) == std::string_view::npos;
  };
  return (tail < margin && consists_of('0')) ||
         (~tail < margin && consists_of(kDigitCharacters[base - 1]));
}

// The whole part, and room for `count` digits.
std::string blank_text(std::size_t count) {
  std::string text;
  text.reserve(kWholePart.size() + count);
  prefer_huge_pages(text.data(), text.capacity());
  text.append(kWholePart).append(count, '0');
  return text;
}

// Returns nothing if the last digit is still in doubt after `guard_digits` more.
std::optional<std::string> attempt(std::size_t count, std::size_t guard_digits,
                                   const PiOptions& options, const PiSource& source) {
  const auto base = static_cast<unsigned>(options.base);
  Progress progress(options);
  const ScratchLimbs scratch(fraction_limbs(count + guard_digits, base) + 1);
  const Limbs value = scratch.limbs();
  const Limbs fraction = value.first(value.size() - 1);
  source.approximate(value, progress);

  std::optional<Limb> expected;
  if (options.verify) {
    if (!agrees_with_bbp(value, source.error, progress)) {
      throw PiVerificationError("the binary value of pi disagrees with BBP digit extraction");
    }
    expected = expected_checksum(fraction, count, base);
    progress.finish();
  }

  progress.start(PiPhase::conversion);
  std::string text = blank_text(count + guard_digits);
  const std::span<char> digits = std::span(text).subspan(kWholePart.size());
  const Limb tail =
      base == 16 ? fraction_to_hex(digits, fraction) : fraction_to_digits(digits, fraction, base);
  // The fraction has a limb more than its digits fill, so its error counts at most once in the
  // tail.
  const bool in_doubt = is_near_boundary({digits.data() + count, guard_digits}, tail,
                                         source.error + kFractionError, base);
  if (!in_doubt && expected && checksum({digits.data(), count}, base) != *expected) {
    throw PiVerificationError("the digits of pi disagree with the checksum of its binary value");
  }
  progress.finish();
  if (in_doubt) return std::nullopt;
  text.resize(count == 0 ? 1 : kWholePart.size() + count);
  return text;
}

}  // namespace

std::string certain_digits(std::size_t count, const PiOptions& options, const PiSource& source) {
  probe_memory(pi_memory_estimate(count, options));
  // Pi is irrational, so every run of zeros or nines ends.
  for (std::size_t guard_digits = 0;; guard_digits = 2 * guard_digits + 4) {
    if (auto text = attempt(count, guard_digits, options, source)) return std::move(*text);
  }
}

}  // namespace bigmul::detail

namespace bigmul {

std::string pi_digits(std::size_t decimals) { return pi_digits(decimals, {}); }

std::string pi_digits(std::size_t digits, const PiOptions& options) {
  return detail::certain_digits(digits, options, {detail::approximate_pi, detail::kPiError});
}

std::uint64_t pi_memory_estimate(std::size_t digits, const PiOptions& options) {
  detail::check_request(digits, options);
  return detail::peak_bytes(detail::fraction_limbs(digits, static_cast<unsigned>(options.base)));
}

}  // namespace bigmul
