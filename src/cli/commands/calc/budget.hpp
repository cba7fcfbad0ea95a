// What a line may use, and what arithmetic costs. Most operations cannot be interrupted, so each is
// priced from its operands' sizes and refused before it starts. No clock is read: a line is refused
// always or never.
#pragma once

#include <cstddef>
#include <cstdint>

namespace bigmul::cli::calc {

struct Limits {
  // How many numbers of max_bits fit in all that is held at once.
  static constexpr std::uint64_t kLargestNumbersHeld = 8;

  std::uint64_t max_bits = 1'000'000'000;  // of any one number; at most Integer::kMaxBits
  double max_seconds = 60;                 // estimated, for each line
  std::size_t max_nesting = 200;           // of brackets, calls and exponents; each level recurses
};

// One line's account. Sizes are estimates, and may be infinite. Refusals throw std::length_error.
class Budget {
 public:
  Budget(const Limits& limits, std::uint64_t held_bits) : limits_(limits), held_bits_(held_bits) {}

  // Before making a result. The estimate may be up to 64 bits too high, as admit has the last word.
  void expect_result(double bits) const;

  // Before making something temporary.
  void require_room(double bits) const;

  // Before making a list. Each value takes room and time, however small it is.
  void expect_values(double count);

  // Whether expect_result would pass.
  [[nodiscard]] bool has_room_for(double bits) const;

  void spend(double seconds);
  [[nodiscard]] double seconds_left() const { return limits_.max_seconds - spent_seconds_; }

  // Checks the size of a new number, and holds it.
  void admit(std::uint64_t bits);

  void hold(std::uint64_t bits);
  void release(std::uint64_t bits);

 private:
  [[noreturn]] void refuse_size(double bits) const;

  Limits limits_;
  std::uint64_t held_bits_;
  double spent_seconds_ = 0;
};

// Rough seconds on one core, for operands of the given numbers of bits.
namespace cost {

double pass(double bits);  // copying, adding, or multiplying by a limb
double product(double a_bits, double b_bits);
double quotient(double a_bits, double b_bits);
double gcd(double a_bits, double b_bits);
double modular_power(double exponent_bits, double modulus_bits);

// Building a number by repeated squaring.
double power(double result_bits);

// Building a number from many factors, or converting one, by halves.
double tree(double result_bits);

double conversion(double bits, int base);
double perfect_power(double bits);

// One unit of a search's effort.
double search_step(double modulus_bits);

}  // namespace cost
}  // namespace bigmul::cli::calc
