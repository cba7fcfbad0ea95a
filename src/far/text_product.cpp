#include "far/text_product.hpp"

#include "far/damage.hpp"
#include "far/linear.hpp"
#include "far/product/product.hpp"
#include "far/space.hpp"
#include "far/store/file_store.hpp"
#include "text/plan.hpp"
#include "text/syntax.hpp"

namespace bigmul::detail {
namespace {

// The widest for which four primes can tell the coefficients apart.
Grouping grouping_for(unsigned base, std::uint64_t shorter_digits) {
  Grouping grouping = widest_grouping(base);
  while (narrower(grouping).radix >= RadixWeights::kLeastRadix &&
         !primes_suffice(4, grouping.radix, shorter_digits / (2 * grouping.digits) + 1)) {
    grouping = narrower(grouping);
  }
  return grouping;
}

// More memory would let a few tasks do the whole product, and each would be too much to lose.
Budget budget_for_product(const Site& site, std::size_t groups) {
  constexpr std::size_t kAlwaysUseful = std::size_t{16} << 20;
  return site.budget_for(groups, std::max(kAlwaysUseful, 2 * groups * sizeof(Limb)));
}

std::string describe(const NumberFile& number) {
  return std::to_string(number.digits()) + " digits with hash " +
         hex_word(number.residue().value()) + hex_word(number.fingerprint().value());
}

Limb multiply_and_write(Runner& runner, const NumberFile& a, const NumberFile& b, bool square,
                        const Grouping& grouping, TextTarget& target) {
  runner.keep_parts();
  const FarSpace space(runner);
  const auto loaded = [&](const char* name, const NumberFile& number) {
    Rope groups;
    space.step(
        {name}, [&] { groups = number.load(runner, grouping); }, groups);
    return groups;
  };
  Rope product;
  const auto multiply = [&] {
    runner.start_phase("reading");
    const Rope x = loaded("a", a);
    const Rope y = square ? x : loaded("b", b);
    runner.start_phase("multiplying");
    space.step(
        {"whole"}, [&] { product = whole_product(runner, x, y, Numeration(grouping)); }, product);
    product = trimmed(runner, product);
    require_sound(runner.is_rehearsal() || residue_of_groups(runner, product, grouping.radix) ==
                                               a.residue() * b.residue(),
                  "the product of the two files, if they have not changed,");
  };
  space.step({"product", grouping.radix}, multiply, product);

  std::string head = "0";
  if (product.size() != 0) {
    head = a.is_negative() != b.is_negative() ? "-" : "";
    head += without_leading_zeros(spell_group(runner.limb(product, product.size() - 1), grouping));
    product = product.first(product.size() - 1);
  }
  write_text(runner, head, product, grouping, "", target);
  return (a.residue() * b.residue()).value();
}

}  // namespace

FarReport multiply_sources(const TextSource& a_source, const TextSource& b_source, unsigned base,
                           const Site& site, TextTarget& target) {
  NumberFile a(a_source, base);
  NumberFile b(b_source, base);
  const auto groups_in = [&](const Grouping& grouping) {
    return divide_up(a.digits(), grouping.digits) + divide_up(b.digits(), grouping.digits);
  };
  const auto grouping_now = [&] { return grouping_for(base, std::min(a.digits(), b.digits())); };
  {
    const Budget budget = budget_for_product(site, groups_in(grouping_now()));
    const Recycling recycling(budget.bytes);
    Runner surveyor(&site.store, budget, 0, {});
    a.survey(surveyor);
    b.survey(surveyor);
  }
  release_memory();  // or the job's reserve would come on top of the survey's

  const Grouping grouping = grouping_now();
  // Operands that differ can have one hash, so only one source is taken for a square.
  const bool square = &a_source == &b_source;
  const Job job{
      std::string("mul in base ").append(std::to_string(base)) + " of " + describe(a) + " by " +
          describe(b),
      budget_for_product(site, groups_in(grouping)), 2 * groups_in(grouping) * sizeof(Limb),
      [&](Runner& runner) { return multiply_and_write(runner, a, b, square, grouping, target); },
      target};
  return run_job(job, site);
}

}  // namespace bigmul::detail

bigmul::FarReport bigmul::multiply_files(const std::string& a_path, const std::string& b_path,
                                         int base, const FarOptions& options,
                                         const DigitSink& sink) {
  const unsigned checked = detail::checked_base(base);
  detail::FileStore store;
  const detail::Site site = site_on_disk(store, options);
  const detail::TextSource a = detail::file_source(a_path);
  const detail::TextSource b = detail::file_source(b_path);
  detail::SinkTarget target([&sink](std::string_view piece) { sink(piece); });
  return multiply_sources(a, a_path == b_path ? a : b, checked, site, target);
}
