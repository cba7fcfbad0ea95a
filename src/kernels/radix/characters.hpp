// Between characters and groups, with a group in each lane.
//
// A lane holds eight characters at a time, an *octet*, with the most significant in its low byte.
// A group is whole octets below a top one that may be short.
#pragma once

#include "kernels/radix/divider.hpp"

namespace bigmul::detail {

template <class Element, std::size_t Bytes>
struct VectorOf {
  // GCC keeps a dependent vector size on a typedef, though not on an alias.
  typedef Element Type __attribute__((vector_size(Bytes)));
};

template <class Lanes>
class Characters {
  using Words = typename Lanes::Words;
  using Reals = typename Lanes::Reals;
  using Bytes = typename VectorOf<std::uint8_t, sizeof(Words)>::Type;
  using SignedBytes = typename VectorOf<std::int8_t, sizeof(Words)>::Type;
  using Pairs = typename VectorOf<std::uint16_t, sizeof(Words)>::Type;
  using Quads = typename VectorOf<std::uint32_t, sizeof(Words)>::Type;
  using Divider = RealDivider<Lanes>;
  static constexpr std::size_t kWidth = Lanes::kWidth;
  static constexpr unsigned kOctet = 8;
  static_assert(RadixKernels::kStep % kWidth == 0);

 public:
  static std::size_t count_digits(const char* text, std::size_t size, unsigned base) {
    constexpr std::size_t kBlock = 128;
    const auto numerals = static_cast<std::uint8_t>(std::min(base, 10U));
    const auto letters = static_cast<std::uint8_t>(base - numerals);
    std::size_t count = 0;
    for (; count + kBlock <= size; count += kBlock) {
      if (!all_digits<kBlock>(text + count, numerals, letters)) break;
    }
    for (; count + sizeof(Words) <= size; count += sizeof(Words)) {
      if (!all_digits<sizeof(Words)>(text + count, numerals, letters)) break;
    }
    for (; count < size; ++count) {
      if (static_cast<std::uint8_t>(text[count] - '0') >= numerals &&
          static_cast<std::uint8_t>((text[count] | 0x20) - 'a') >= letters) {
        break;
      }
    }
    return count;
  }

  static void pack(std::byte* fields, const char* end, std::size_t count, const Grouping& grouping,
                   Fields kind) {
    const std::size_t digits = grouping.digits;
    const std::size_t top_digits = (digits - 1) % kOctet + 1;
    const Words top_mask = Lanes::splat(~Limb{0} << 8 * (kOctet - top_digits));
    const auto base = static_cast<std::uint16_t>(grouping.base);
    const auto fourth = static_cast<double>(base * base * base * base);
    const auto field_bytes = static_cast<std::size_t>(kind);
    const Reals radix = Lanes::splat_real(static_cast<double>(grouping.radix));
    const Reals least_negative = kind == Fields::balanced ? radix / 2 : radix;

    for (std::size_t done = 0; done < count; done += kWidth, end -= kWidth * digits) {
      const char* octet = end - digits + top_digits - kOctet;
      Reals value = octet_value(values_of(gather(octet, digits)) & top_mask, base, fourth);
      while ((octet += kOctet) != end) {
        value =
            value * (fourth * fourth) + octet_value(values_of(gather(octet, digits)), base, fourth);
      }
      value -= value >= least_negative ? radix : Reals{};
      scatter(fields + done * field_bytes, static_cast<std::ptrdiff_t>(field_bytes),
              Divider::to_words(value));
    }
  }

  static void spell(char* end, const Limb* groups, std::size_t count, const Grouping& grouping) {
    constexpr std::size_t kMostOctets = 6;  // of a group in base 2
    const std::size_t digits = grouping.digits;
    const std::size_t top = (digits - 1) / kOctet;
    assert(top < kMostOctets);
    const unsigned base = grouping.base;
    const auto fourth = static_cast<double>(base * base * base * base);
    const Divider by_fourth(fourth);
    const Divider by_eighth(fourth * fourth);
    const double scale = (1 << kFractionBits) / fourth;
    const auto stride = -static_cast<std::ptrdiff_t>(digits);

    for (std::size_t done = 0; done < count; done += kWidth, end -= kWidth * digits) {
      std::array<Reals, kMostOctets> octets;
      octets[0] = Divider::to_reals(Lanes::load(groups + done));
      for (std::size_t i = 0; i < top; ++i) octets[i + 1] = by_eighth.divide(octets[i]);
      // The zeros that pad a top octet fall on the next group, whose digits come later.
      for (std::size_t i = top + 1; i-- != 0;) {
        Reals low = octets[i];
        const Reals high = by_fourth.divide(low);
        scatter(end - (i + 1) * kOctet, stride,
                characters_of(fraction(high, scale) | fraction(low, scale) << 32, base));
      }
    }
  }

 private:
  // Leaves room in 32 bits for a digit above the point.
  static constexpr unsigned kFractionBits = 26;

  template <class To, class From>
  BIGMUL_INLINE static To as(From x) {
    return __builtin_bit_cast(To, x);
  }

  template <std::size_t Size>
  BIGMUL_INLINE static bool all_digits(const char* text, std::uint8_t numerals,
                                       std::uint8_t letters) {
    SignedBytes other{};
    BIGMUL_UNROLL
    for (std::size_t at = 0; at < Size; at += sizeof(Words)) {
      const auto x = as<Bytes>(Lanes::load(text + at));
      other |= (x - '0' >= numerals) & ((x | 0x20) - 'a' >= letters);
    }
    Limb any = 0;
    BIGMUL_UNROLL
    for (std::size_t i = 0; i < kWidth; ++i) any |= as<Words>(other)[i];
    return any == 0;
  }

  // Lane i gets the octet that starts i groups before `first`.
  BIGMUL_INLINE static Words gather(const char* first, std::size_t digits) {
    return gather(first, digits, std::make_index_sequence<kWidth>());
  }
  template <std::size_t... I>
  BIGMUL_INLINE static Words gather(const char* first, std::size_t digits,
                                    std::index_sequence<I...> /*lanes*/) {
    return Words{load_octet(first - I * digits)...};
  }
  BIGMUL_INLINE static Limb load_octet(const char* from) {
    Limb octet = 0;
    std::memcpy(&octet, from, sizeof octet);
    return octet;
  }

  // Stores each lane whole and in order, so that a later one overwrites an earlier.
  template <class Byte>
  BIGMUL_INLINE static void scatter(Byte* first, std::ptrdiff_t stride, Words x) {
    BIGMUL_UNROLL
    for (std::size_t i = 0; i < kWidth; ++i) {
      const Limb lane = x[i];
      std::memcpy(first + static_cast<std::ptrdiff_t>(i) * stride, &lane, sizeof lane);
    }
  }

  // In their low five bits, numerals count from 16 and letters of either case from 1.
  BIGMUL_INLINE static Words values_of(Words characters) {
    const auto x = as<SignedBytes>(characters);
    return as<Words>((x & 0x1f) - 16 + ((x > '9') & 25));
  }

  // Merges neighbours three times. The result is below 36^8 < 2^42.
  BIGMUL_INLINE static Reals octet_value(Words values, std::uint16_t base, double fourth) {
    const auto ones = as<Pairs>(values);
    const auto twos = as<Quads>((ones & 0xff) * base + (ones >> 8));
    const auto fours = as<Words>((twos & 0xffff) * std::uint32_t{base} * base + (twos >> 16));
    return Divider::to_reals(fours & 0xffff'ffff) * fourth + Divider::to_reals(fours >> 32);
  }

  // For x below base^4, a fraction in [x, x + 1) / base^4. That interval is at least 39 units
  // wide, and this is within one unit of its middle.
  BIGMUL_INLINE static Words fraction(Reals x, double scale) {
    return Divider::to_words((x + 0.5) * scale);
  }

  // Each product by the base lifts the next digit of a fraction above the point.
  BIGMUL_INLINE static Words characters_of(Words fractions, std::uint32_t base) {
    auto rest = as<Quads>(fractions);
    Quads values{};
    BIGMUL_UNROLL
    for (unsigned i = 0; i < 4; ++i) {
      rest *= base;
      values |= rest >> kFractionBits << 8 * i;
      rest &= (1U << kFractionBits) - 1;
    }
    const auto x = as<SignedBytes>(values);
    return as<Words>(x + '0' + ((x > 9) & ('a' - '0' - 10)));
  }
};

}  // namespace bigmul::detail
