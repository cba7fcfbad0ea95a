// Writes a Gappa script for each claim about the arithmetic on doubles, by running the real
// kernels over TracingLanes. Usage: gappa_claims DIRECTORY
#include <fstream>
#include <iostream>

#include "kernels/digits/float_columns.hpp"
#include "kernels/radix/divider.hpp"
#include "kernels/radix/table.hpp"
#include "kernels/transform/ntt/float_field.hpp"
#include "proof/field_contract.hpp"
#include "proof/gappa/tracing_lanes.hpp"

namespace bigmul::proof {
namespace {

using namespace detail;
using Lanes = TracingLanes<4>;
using Field = FloatField<Lanes>;
using Divider = RealDivider<Lanes>;
using Columns = FloatColumns<Lanes>;

Script& script = trace.script;

TracedReal integer_within(const mpq_class& limit, unsigned twos = 0) {
  return TracedReal(script.integer(-limit, limit, twos));
}

// The one value that the kernel has multiplied by this constant.
Term cofactor_of(Limb constant) {
  std::vector<Term> found;
  for (const auto& [x, y] : trace.products) {
    if (y.text == Term(mpq_class(constant)).text) found.push_back(x);
  }
  if (found.size() != 1) throw Violation("not just one multiple of the modulus is taken");
  return found[0];
}

// `result` is `value` less a whole multiple of the prime, and is below `size` primes in size.
void claim_residue(const TracedReal& result, const Term& value, Limb prime, int size) {
  const Term quotient = cofactor_of(prime);
  script.claim_multiple(quotient, 0);
  script.claim_equal(result.value, value - quotient * mpq_class(prime));
  const mpq_class most = size * mpq_class(prime) - 1;
  script.claim_between(result.value, -most, most);
}

void product(const PrimeConstants& p) {
  const TracedReal x = integer_within(kMaxMultiplicand * p.prime);
  const TracedReal w = integer_within(kProductSize * p.prime);
  const Field field(p);
  claim_residue(field.multiply<Form::centred>(x, field.twiddle(w)), x.value * w.value, p.prime,
                kProductSize);
}

void reduction(const PrimeConstants& p) {
  const TracedReal x = integer_within(kMaxMultiplicand * p.prime);
  claim_residue(Field(p).reduce<Form::centred>(x), x.value, p.prime, kProductSize);
}

// Sums go by induction. After n products, with the exact total s, `high` and `low` have together
// moved by s from the empty sum: `high` by a multiple of 2^kSplitBits, and `low` by at most n times
// half of that. If each product is a multiple of 2^twos, so is `low`.
struct PartialSum {
  static constexpr Limb kLowStep = Limb{1} << (Field::kSplitBits - 1);

  PartialSum(Limb prime, int terms, unsigned twos)
      : limit(mpq_class(kMaxSumTerms) * kProductSize * prime * kProductSize * prime),
        exact(integer_within(limit).value) {
    const Term low = integer_within(terms * kLowStep, twos).value;
    sum.high.value = sum.high.value + (exact - low);
    sum.low.value = sum.low.value + low;
    script.assume_multiple(sum.high.value, Field::kSplitBits);
  }

  mpq_class limit;
  Term exact;
  Field::Sum sum = Field::empty_sum();
};

// The greatest prime allows the greatest sums, so it stands for all.
void sum_step(unsigned twos) {
  const Limb prime = std::ranges::max(kPrimes);
  const PartialSum before(prime, kMaxSumTerms - 1, twos);
  const TracedReal x = integer_within(kMaxMultiplicand * prime);
  const TracedReal y = integer_within(kMaxMultiplicand * prime, twos);
  script.assume_bounded_sum(before.exact, x.value, y.value, before.limit);
  Field::Sum after = before.sum;
  Field::add_product(after, x, y);

  const Term low_step = after.low.value - before.sum.low.value;
  script.claim_equal(after.high.value - before.sum.high.value + low_step, x.value * y.value);
  script.claim_between(low_step, -mpq_class(PartialSum::kLowStep), PartialSum::kLowStep);
  script.claim_multiple(after.high.value, Field::kSplitBits);
  script.claim_multiple(after.low.value, twos);
}

void reduced_sum(const PrimeConstants& p) {
  const PartialSum full(p.prime, kMaxSumTerms, 0);
  claim_residue(Field(p).reduce_sum(full.sum), full.exact, p.prime, kReducedSumSize);
}

void halves_of_sum(unsigned shift) {
  const PartialSum full(std::ranges::max(kPrimes), kMaxSumTerms, shift);
  script.claim_equal(Field::high_half(full.sum).value() * std::ldexp(1, Field::kSplitBits) +
                         Field::low_half(full.sum, shift).value() * std::ldexp(1, shift),
                     full.exact);
}

void field_conversions() {
  const Term word = script.integer(0, low_mask(kPrimeBits));
  script.claim_equal(Field::from_words({0, word}).value, word);
  script.claim_equal(Field::to_words(TracedReal(word)).value(), word);
}

void digit_conversions() {
  using Radix = Columns::Radix;
  const Term digit = script.integer(0, Radix::kDigitMask);
  script.claim_equal(Lanes::from_bits(Radix::block_of({0, digit})).value, digit);
  script.claim_equal(Radix::digits_of(Lanes::bits_of(TracedReal(digit))).value(), digit);
  const Term other = script.integer(0, Radix::kDigitMask);
  const auto block = [](const Term& x) { return Lanes::bits_of(TracedReal(x)); };
  script.claim_equal(Lanes::from_bits(Radix::difference(block(digit), block(other))).value,
                     digit - other);
}

// Digit products go by induction too. After n of them, finish_block reads each sum as
// high * 2^48 + low, with high at most n (2^48 - 1) and low at most n 2^47 in size. Only with
// signed digits can high be negative.
template <class Sums>
struct Halves {
  static constexpr Limb kHighStep = Sums::Radix::kDigitMask;
  static constexpr Limb kLowStep = kHighStep / 2 + 1;
  static constexpr double kRadix = kHighStep + 1;

  static mpq_class least(Limb most) {
    return std::is_same_v<Sums, typename Sums::Short> ? -mpq_class(most) : mpq_class(0);
  }
  static TracedReal digit() { return TracedReal(script.integer(least(kHighStep), kHighStep)); }

  // Any that `terms` products may leave.
  explicit Halves(std::size_t terms)
      : high(script.integer(least(terms * kHighStep), terms * kHighStep)),
        low(integer_within(terms * kLowStep).value) {}

  // Each of the block's sums must read the same.
  explicit Halves(Sums columns) {
    trace.readings.clear();
    columns.finish_block();
    std::map<double, Term> by_unit;
    for (const auto& [count, unit] : trace.readings) {
      script.claim_equal(by_unit.emplace(unit, count).first->second, count);
    }
    if (by_unit.size() != 2 || !by_unit.contains(kRadix) || !by_unit.contains(1)) {
      throw Violation("the sums are not read as two halves");
    }
    high = by_unit[kRadix];
    low = by_unit[1];
  }

  // Columns whose sums have each moved this far from the constants that they start at.
  [[nodiscard]] Sums columns() const {
    trace.head_starts = {{kRadix, high}, {1, low}};
    Sums moved;
    trace.head_starts.clear();
    return moved;
  }

  Term high;
  Term low;
};

// `add` takes `columns` from the given halves one product further.
template <class Sums, class Add>
void claim_digit_step(Sums columns, const Term& high, const Term& low, Add add) {
  using Step = Halves<Sums>;
  const TracedReal x = Step::digit();
  const TracedReal y = Step::digit();
  std::array<Limb, Sums::Lanes::kWidth> digits;
  digits.fill(Lanes::bits_of(y).known);
  add(columns, Lanes::bits_of(x), digits.data());

  const Step after(columns);
  const Term high_step = after.high - high;
  const Term low_step = after.low - low;
  script.claim_equal(high_step * Step::kRadix + low_step, x.value * y.value);
  script.claim_between(high_step, Step::least(Step::kHighStep), Step::kHighStep);
  script.claim_between(low_step, -mpq_class(Step::kLowStep), Step::kLowStep);
}

template <class Sums>
void digit_step() {
  const Halves<Sums> before(Sums::kMaxTerms - 1);
  claim_digit_step(before.columns(), before.high, before.low,
                   [](Sums& sums, auto x, auto y) { sums.add_product(x, y); });
}

template <class Sums>
void signed_digit_start() {
  claim_digit_step(Sums(), Term(0), Term(0),
                   [](auto& sums, auto x, auto y) { sums.start_product(x, y); });
}

// It counts as doubling the number of products.
template <class Sums>
void digit_doubling() {
  const Halves<Sums> before(Sums::kMaxTerms / 2);
  Sums columns = before.columns();
  columns.double_terms();
  const Halves<Sums> after(columns);
  script.claim_equal(after.high, before.high * 2);
  script.claim_equal(after.low, before.low * 2);
}

// The range is that of divider.hpp.
void division(Limb divisor) {
  const TracedReal dividend = integer_within(Limb{3} << 49);
  TracedReal remainder = dividend;
  const TracedReal quotient = Divider(static_cast<double>(divisor)).divide(remainder);
  script.claim_multiple(quotient.value, 0);
  script.claim_equal(remainder.value, dividend.value - quotient.value * mpq_class(divisor));
  script.claim_between(remainder.value, 0, divisor - 1);
}

void divider_conversions() {
  const TracedReal x = integer_within(low_mask(51));
  script.claim_equal(Divider::to_reals({0, x.value}).value, x.value);
  script.claim_equal(Divider::to_words(x).value(), x.value);
}

// Text is divided only by powers of its base.
std::set<Limb> text_divisors() {
  std::set<Limb> powers;
  for (Limb base = 2; base <= 36; ++base) {
    for (Limb power = base; power < Grouping::kRadixLimit; power *= base) powers.insert(power);
  }
  return powers;
}

class ScriptWriter {
 public:
  explicit ScriptWriter(std::string directory) : directory_(std::move(directory)) {}

  template <class Claim, class... Arguments>
  void operator()(const std::string& name, Claim claim, const Arguments&... arguments) const {
    trace = {};
    claim(arguments...);
    std::ofstream file;
    file.exceptions(std::ios::failbit | std::ios::badbit);
    file.open(directory_ + "/" + name + ".gappa");
    file << script << std::flush;
  }

 private:
  std::string directory_;
};

template <class Sums>
void write_digit_scripts(const ScriptWriter& write, const std::string& prefix) {
  using Short = typename Sums::Short;
  write(prefix + "digit_step", digit_step<Sums>);
  write(prefix + "digit_doubling", digit_doubling<Sums>);
  write(prefix + "signed_digit_start", signed_digit_start<Short>);
  write(prefix + "signed_digit_step", digit_step<Short>);
  write(prefix + "signed_digit_doubling", digit_doubling<Short>);
}

void write_scripts(const ScriptWriter& write) {
  using std::to_string;
  for (std::size_t i = 0; i < kPrimes.size(); ++i) {
    write("field_product_" + to_string(i), product, kPrimeConstants[i]);
    write("field_reduction_" + to_string(i), reduction, kPrimeConstants[i]);
    write("field_reduced_sum_" + to_string(i), reduced_sum, kPrimeConstants[i]);
  }
  write("field_sum_step", sum_step, 0U);
  // Half an NTT digit has from 32 to 47 bits.
  for (unsigned half = kLimbBits / 2; half < kPrimeBits; ++half) {
    const unsigned shift = Field::kSplitBits - half;
    write("field_shifted_sum_step_" + to_string(shift), sum_step, shift);
    write("field_halves_" + to_string(shift), halves_of_sum, shift);
  }
  write("field_conversions", field_conversions);

  write("digit_conversions", digit_conversions);
  write_digit_scripts<Columns>(write, "");
  write_digit_scripts<FloatColumns<TracingLanes<8>>>(write, "wide_");

  write("divider_conversions", divider_conversions);
  for (const Limb divisor : text_divisors()) {
    write("division_by_" + to_string(divisor), division, divisor);
  }
}

}  // namespace
}  // namespace bigmul::proof

int main(int argc, char** argv) try {
  if (argc != 2) throw std::invalid_argument("usage: gappa_claims DIRECTORY");
  bigmul::proof::write_scripts(bigmul::proof::ScriptWriter(argv[1]));
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
