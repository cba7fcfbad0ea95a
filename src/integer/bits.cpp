// Shifts and bitwise operations, which treat a sign and a magnitude as two's complement.
#include <algorithm>
#include <functional>
#include <stdexcept>

#include "integer/access.hpp"
#include "natural/short_limbs.hpp"

namespace bigmul {
namespace detail {
namespace {

// All counts from kMaxBits up act alike, so a larger one is capped.
std::uint64_t shift_count(const IntegerStorage& count) {
  if (count.negative()) throw std::invalid_argument("a shift count is negative");
  if (count.size() == 0) return 0;
  return count.size() > 1 ? Integer::kMaxBits : std::min(*count.data(), Integer::kMaxBits);
}

// The number of low zero limbs.
std::size_t zero_limbs(ConstLimbs a) {
  return static_cast<std::size_t>(std::ranges::find_if(a, [](Limb limb) { return limb != 0; }) -
                                  a.begin());
}

// Negates a stream of limbs, lowest first, or lets it pass: -x = ~x + 1.
class Complementer {
 public:
  explicit Complementer(bool negate) : flip_(negate ? ~Limb{0} : 0), carry_(negate ? 1 : 0) {}

  Limb operator()(Limb limb) {
    const Limb result = (limb ^ flip_) + carry_;
    carry_ = limb == 0 ? carry_ : 0;
    return result;
  }

  // Once the carry has died, each further limb is just xored with flip().
  [[nodiscard]] bool carrying() const { return carry_ != 0; }
  [[nodiscard]] Limb flip() const { return flip_; }

 private:
  Limb flip_;
  Limb carry_;
};

template <class Combine>
[[gnu::noinline, gnu::flatten]] void combine_signed(IntegerStorage& result,
                                                    const IntegerStorage& first,
                                                    const IntegerStorage& second) {
  constexpr Combine combine;
  const IntegerStorage& longer = first.size() < second.size() ? second : first;
  const IntegerStorage& shorter = first.size() < second.size() ? first : second;
  const ConstLimbs a = magnitude(longer);
  const ConstLimbs b = magnitude(shorter);
  Complementer read_a(longer.negative());
  Complementer read_b(shorter.negative());
  const bool negative = combine(read_a.flip(), read_b.flip()) != 0;
  Complementer write(negative);

  // Above the shorter operand its sign alone may settle the result. A negative result can need one
  // more limb, as -(B - 1) & -2 = -B does.
  const bool settled = combine(Limb{0}, read_b.flip()) == combine(~Limb{0}, read_b.flip());
  const std::size_t size = (settled ? b.size() : a.size()) + (negative ? 1 : 0);

  write_in_place(result, size, negative, [&](Limbs out) {
    const auto step = [&](std::size_t i) {
      out[i] = write(combine(read_a(i < a.size() ? a[i] : 0), read_b(i < b.size() ? b[i] : 0)));
    };
    std::size_t i = 0;
    while (i < size && (read_a.carrying() || read_b.carrying() || write.carrying())) step(i++);
    const Limb flip_a = read_a.flip();
    const Limb flip_b = read_b.flip();
    const Limb flip = write.flip();
    for (; i < b.size(); ++i) out[i] = combine(a[i] ^ flip_a, b[i] ^ flip_b) ^ flip;
    for (; i < std::min(a.size(), size); ++i) out[i] = combine(a[i] ^ flip_a, flip_b) ^ flip;
    if (i < size) step(i);
  });
}

template <class Combine>
[[gnu::flatten]] void assign_bitwise(IntegerStorage& result, const IntegerStorage& first,
                                     const IntegerStorage& second) {
  if (first.negative() || second.negative()) return combine_signed<Combine>(result, first, second);
  ConstLimbs a = magnitude(first);
  ConstLimbs b = magnitude(second);
  if (a.size() < b.size()) std::swap(a, b);
  constexpr Combine combine;
  constexpr bool kKeepsRest = combine(1, 0) != 0;
  write_in_place(result, kKeepsRest ? a.size() : b.size(), false, [&](Limbs out) {
    if (b.size() <= kShortCopyLimbs) {
      for (std::size_t i = 0; i < b.size(); ++i) out[i] = in_register(combine(a[i], b[i]));
    } else {
      std::transform(b.begin(), b.end(), a.begin(), out.begin(), combine);
    }
    if (kKeepsRest) copy_short(out.subspan(b.size()), a.subspan(b.size()));
  });
}

}  // namespace

void assign_and(IntegerStorage& result, const IntegerStorage& a, const IntegerStorage& b) {
  assign_bitwise<std::bit_and<Limb>>(result, a, b);
}

void assign_or(IntegerStorage& result, const IntegerStorage& a, const IntegerStorage& b) {
  assign_bitwise<std::bit_or<Limb>>(result, a, b);
}

void assign_xor(IntegerStorage& result, const IntegerStorage& a, const IntegerStorage& b) {
  assign_bitwise<std::bit_xor<Limb>>(result, a, b);
}

void assign_left_shift(IntegerStorage& result, const IntegerStorage& a, const IntegerStorage& b) {
  shift_left_by(result, a, shift_count(b));
}

[[gnu::flatten]] void shift_left_by(IntegerStorage& result, const IntegerStorage& a,
                                    std::uint64_t count) {
  const ConstLimbs source = magnitude(a);
  if (source.empty()) return result.set_shape(0, false);
  const std::size_t whole = count / kLimbBits;
  const auto bits = static_cast<unsigned>(count % kLimbBits);
  const auto spills = [&] { return bits > leading_zeros(source.back()); };
  write_with_carry(result, whole + source.size(), a.negative(), spills, [&](Limbs out) {
    const Limb spill = shift_left_short(out.subspan(whole), source, bits);
    clear_short(out.first(whole));
    return spill;
  });
}

void assign_right_shift(IntegerStorage& result, const IntegerStorage& a, const IntegerStorage& b) {
  shift_right_by(result, a, shift_count(b));
}

[[gnu::flatten]] void shift_right_by(IntegerStorage& result, const IntegerStorage& a,
                                     std::uint64_t count) {
  const std::size_t whole = count / kLimbBits;
  const auto bits = static_cast<unsigned>(count % kLimbBits);
  const bool negative = a.negative();
  if (whole >= a.size()) return result.assign(negative ? 1 : 0, 0, negative);

  // Flooring adds one to a negative's magnitude if any set bit is dropped. That can lengthen it
  // only when whole limbs, and no further bits, are dropped.
  const ConstLimbs kept = magnitude(a).subspan(whole);
  const bool limbs_lost = negative && zero_limbs(magnitude(a)) < whole;
  const bool may_carry = limbs_lost && bits == 0 && kept.back() == ~Limb{0};
  write_in_place(result, kept.size() + (may_carry ? 1 : 0), negative, [&](Limbs out) {
    const Limb lost = shift_right_short(out.first(kept.size()), kept, bits);
    if (!negative) return;
    if (may_carry) out.back() = 0;
    if (limbs_lost || lost != 0) increment(out);
  });
}

}  // namespace detail

using detail::kLimbBits;

std::uint64_t Integer::popcount() const noexcept {
  std::uint64_t count = 0;
  for (const Limb limb : limbs()) count += static_cast<unsigned>(std::popcount(limb));
  return count;
}

std::uint64_t Integer::trailing_zeros() const noexcept {
  if (is_zero()) return 0;
  const std::size_t whole = detail::zero_limbs(limbs());
  return whole * kLimbBits + static_cast<unsigned>(std::countr_zero(limbs()[whole]));
}

bool Integer::test_bit(std::uint64_t index) const noexcept {
  if (index / kLimbBits >= limbs().size()) return is_negative();
  const bool bit = (limbs()[index / kLimbBits] >> index % kLimbBits & 1) != 0;
  // Negation flips the bits above the lowest set one.
  return bit != (is_negative() && index > trailing_zeros());
}

Integer& Integer::set_bit(std::uint64_t index, bool value) {
  if (test_bit(index) == value) return *this;
  // The value moves by 2^index. Its sign stays, since a negative has ones without end.
  const std::size_t place = index / kLimbBits;
  const Limb bit = Limb{1} << index % kLimbBits;
  const bool negative = is_negative();
  const bool may_carry = negative && !value && limbs().back() > ~Limb{0} >> 1;
  const std::size_t size = std::max(limbs().size() + (may_carry ? 1 : 0), place + 1);
  const detail::Limbs upper = detail::edit_limbs(*this, size).subspan(place);
  if (value != negative) {
    detail::increment(upper, bit);
  } else {
    detail::decrement(upper, bit);
  }
  detail::commit(*this, size, negative);
  return *this;
}

}  // namespace bigmul
