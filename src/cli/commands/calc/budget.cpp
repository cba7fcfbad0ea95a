#include "cli/commands/calc/budget.hpp"

#include <algorithm>
#include <bigmul/integer.hpp>
#include <bit>
#include <cassert>
#include <cmath>
#include <stdexcept>
#include <string>

#include "cli/system/quantity.hpp"

namespace bigmul::cli::calc {
namespace {

std::string about(double amount) {
  if (!std::isfinite(amount)) return "more than 1e308";
  return format_real(amount >= 100 && amount < 1e12 ? "about %.0f" : "about %.3g", amount);
}

}  // namespace

void Budget::expect_result(double bits) const {
  constexpr double kSlack = 64;
  if (!(bits - kSlack <= static_cast<double>(limits_.max_bits))) refuse_size(bits);
  require_room(bits - kSlack);
}

void Budget::require_room(double bits) const {
  const std::uint64_t room = Limits::kLargestNumbersHeld * limits_.max_bits;
  if (static_cast<double>(held_bits_) + bits <= static_cast<double>(room)) return;
  throw std::length_error("the numbers held at once would pass the limit of " +
                          format_bytes(room / 8) + "; --max-bits raises it");
}

void Budget::expect_values(double count) {
  constexpr double kBitsOfAValue = 8 * sizeof(Integer);
  require_room(count * kBitsOfAValue);
  spend(count * cost::pass(kBitsOfAValue));
}

bool Budget::has_room_for(double bits) const {
  const auto most = static_cast<double>(limits_.max_bits);
  return bits <= most &&
         static_cast<double>(held_bits_) + bits <= Limits::kLargestNumbersHeld * most;
}

void Budget::spend(double seconds) {
  spent_seconds_ += seconds;
  if (spent_seconds_ <= limits_.max_seconds) return;
  throw std::length_error("this line could take " + about(spent_seconds_) +
                          " seconds, and the limit is " +
                          std::to_string(static_cast<std::uint64_t>(limits_.max_seconds)) +
                          "; --max-seconds raises it");
}

void Budget::admit(std::uint64_t bits) {
  if (bits > limits_.max_bits) refuse_size(static_cast<double>(bits));
  hold(bits);
}

void Budget::hold(std::uint64_t bits) {
  require_room(static_cast<double>(bits));
  held_bits_ += bits;
}

void Budget::release(std::uint64_t bits) {
  assert(bits <= held_bits_);
  held_bits_ -= bits;
}

void Budget::refuse_size(double bits) const {
  throw std::length_error("the result would have " + about(bits) + " bits, and the limit is " +
                          std::to_string(limits_.max_bits) + "; --max-bits raises it");
}

namespace cost {
namespace {

constexpr double kNanosecond = 1e-9;

double limbs(double bits) { return bits / 64 + 1; }

// How often a number can be halved before its parts are single limbs; at least 1.
double levels(double bits) { return std::log2(limbs(bits) + 1); }

}  // namespace

double pass(double bits) { return 4 * kNanosecond * limbs(bits); }

double product(double a_bits, double b_bits) {
  return 1.5 * kNanosecond * (limbs(a_bits) + limbs(b_bits)) * levels(std::min(a_bits, b_bits));
}

double quotient(double a_bits, double b_bits) {
  return pass(a_bits) + (a_bits < b_bits ? 0 : 4 * product(a_bits - b_bits, b_bits));
}

double gcd(double a_bits, double b_bits) {
  const double shorter = std::min(a_bits, b_bits);
  return quotient(std::max(a_bits, b_bits), shorter) + 8 * tree(2 * shorter);
}

double modular_power(double exponent_bits, double modulus_bits) {
  return 3 * (exponent_bits + 4) * product(modulus_bits, modulus_bits);
}

double power(double result_bits) { return 2 * product(result_bits / 2, result_bits / 2); }

double tree(double result_bits) {
  return levels(result_bits) / 2 * product(result_bits / 2, result_bits / 2);
}

double conversion(double bits, int base) {
  return std::has_single_bit(static_cast<unsigned>(base)) ? 16 * pass(bits) : 2 * tree(bits);
}

double perfect_power(double bits) { return 10 * tree(bits); }

// Short products are quadratic.
double search_step(double modulus_bits) {
  const double size = limbs(modulus_bits);
  return std::min(kNanosecond * (size * size + 2), 12 * product(modulus_bits, modulus_bits));
}

}  // namespace cost
}  // namespace bigmul::cli::calc
