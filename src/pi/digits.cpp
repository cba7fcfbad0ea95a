#include "pi/digits.hpp"

#include <algorithm>
#include <optional>
#include <string_view>

#include "natural/radix.hpp"
#include "pi/chudnovsky.hpp"
#include "pi/memory.hpp"
#include "pi/verify.hpp"
#include "runtime/blank_text.hpp"
#include "runtime/scratch.hpp"

namespace bigmul::detail {
namespace {

constexpr std::uint64_t kMostDigits = 200'000'000'000;
constexpr std::size_t kRecyclingLimbs = 1 << 14;  // below it the pools serve as well
// A shorter text is not worth making room for: the next call would have to map the reserve again.
constexpr std::size_t kLongTextBytes = 4 << 20;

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
    check_against_bbp(value, source.error, progress);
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
    reject_digits_of_pi();
  }
  progress.finish();
  if (in_doubt) return std::nullopt;
  text.resize(count == 0 ? 1 : kWholePart.size() + count);
  return text;
}

}  // namespace

void check_request(std::uint64_t count, int base, std::uint64_t most_digits) {
  if (base != 10 && base != 16) {
    throw std::invalid_argument("digits of pi are in base 10 or 16, not " + std::to_string(base));
  }
  if (count > most_digits) {
    throw std::length_error(std::to_string(count) + " digits of pi are past the limit of " +
                            std::to_string(most_digits));
  }
}

bool is_near_boundary(std::string_view guard, Limb tail, Limb margin, unsigned base) {
  const auto consists_of = [&](char digit) {
    return guard.find_first_not_of(digit) == std::string_view::npos;
  };
  return (tail < margin && consists_of('0')) ||
         (~tail < margin && consists_of(kDigitCharacters[base - 1]));
}

std::string certain_digits(std::size_t count, const PiOptions& options, const PiSource& source) {
  // The system refuses one block that could never fit, though it would grant the same in pieces and
  // kill the process hours later.
  constexpr std::uint64_t kWorthProbing = 128 << 20;
  if (const auto bytes = pi_memory_estimate(count, options); bytes > kWorthProbing) {
    require_mappable(bytes);
  }
  for (std::size_t guard_digits = 0;; guard_digits = more_guard_digits(guard_digits)) {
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
  detail::check_request(digits, options.base, detail::kMostDigits);
  const std::size_t limbs = detail::fraction_limbs(digits, static_cast<unsigned>(options.base));
  return detail::most_pi_bytes(limbs, options.verify);
}

}  // namespace bigmul
