#include "pi/digits.hpp"

#include <algorithm>
#include <optional>
#include <string_view>

#include "natural/radix.hpp"
#include "pi/chudnovsky.hpp"
#include "pi/memory.hpp"
#include "pi/terms.hpp"
#include "pi/verify.hpp"
#include "runtime/blank_text.hpp"
#include "runtime/pieces.hpp"
#include "runtime/scratch.hpp"

namespace bigmul::detail {
namespace {

constexpr std::uint64_t kMostDigits = 200'000'000'000;
constexpr std::size_t kRecyclingLimbs = 1 << 14;  // below it the pools serve as well
// A shorter text is not worth making room for: the next call would have to map the reserve again.
constexpr std::size_t kLongTextBytes = 4 << 20;
constexpr std::string_view kWholePart = "3.";
constexpr unsigned kHexBits = 4;
constexpr std::size_t kHexDigitsPerLimb = kLimbBits / kHexBits;
constexpr std::size_t kLeastHexLimbs = 4096;  // for a thread to write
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

// As fraction_to_digits, and exact.
Limb fraction_to_hex(std::span<char> digits, ConstLimbs fraction) {
  const auto limb_at = [&](std::size_t digit) {
    return fraction.size() - 1 - digit / kHexDigitsPerLimb;
  };
  const auto bits_before = [](std::size_t digit) {
    return static_cast<unsigned>(digit % kHexDigitsPerLimb * kHexBits);
  };
  const std::size_t whole_limbs = digits.size() / kHexDigitsPerLimb;
  const Pieces pieces(whole_limbs, kLeastHexLimbs);
  pieces.for_each([&](std::size_t piece) {
    const std::size_t end = pieces.begin(piece + 1) * kHexDigitsPerLimb;
    for (std::size_t i = pieces.begin(piece) * kHexDigitsPerLimb; i < end; i += 8) {
      const Limb bits = fraction[limb_at(i)] << bits_before(i);
      hexadecimal::write_eight(&digits[i], static_cast<std::uint32_t>(bits >> 32));
    }
  });
  for (std::size_t i = whole_limbs * kHexDigitsPerLimb; i < digits.size(); ++i) {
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

// Returns nothing if the last digit is still in doubt after `guard_digits` more.
std::optional<std::string> attempt(std::size_t count, std::size_t guard_digits,
                                   const PiOptions& options, const PiSource& source) {
  const auto base = static_cast<unsigned>(options.base);
  Progress progress(options);
  const std::size_t limbs = fraction_limbs(count + guard_digits, base);
  std::optional<Recycling> recycling;
  if (limbs >= kRecyclingLimbs) recycling.emplace(usual_pi_bytes(limbs));
  const Buffer<Limb> storage = source.approximate(limbs, progress);
  const Limbs value = storage.span();
  const Limbs fraction = value.first(limbs);

  std::optional<Limb> expected;
  if (options.verify) {
    if (!agrees_with_bbp(value, source.error, progress)) {
      throw PiVerificationError("the binary value of pi disagrees with BBP digit extraction");
    }
    expected = expected_checksum(fraction, count, base);
    progress.finish();
  }

  progress.start(PiPhase::conversion);
  if (recycling && count >= kLongTextBytes) recycling->give_up(count);
  std::string text = blank_text(kWholePart.size() + count + guard_digits);
  std::ranges::copy(kWholePart, text.begin());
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
  // The system refuses one block that could never fit, though it would grant the same in pieces and
  // kill the process hours later.
  constexpr std::uint64_t kWorthProbing = 128 << 20;
  if (const auto bytes = pi_memory_estimate(count, options); bytes > kWorthProbing) {
    require_mappable(bytes);
  }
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
  const std::size_t limbs = detail::fraction_limbs(digits, static_cast<unsigned>(options.base));
  return detail::most_pi_bytes(limbs, options.verify);
}

}  // namespace bigmul
