#include "pi/far_digits.hpp"

#include "far/linear.hpp"
#include "far/store/file_store.hpp"
#include "far/text/conversion.hpp"
#include "far/text/power.hpp"
#include "natural/fraction_split.hpp"
#include "natural/radix.hpp"
#include "pi/digits.hpp"
#include "pi/far_series.hpp"
#include "pi/memory.hpp"
#include "pi/verify.hpp"

namespace bigmul::detail {
namespace {

// Hexadecimal digits have the most bits. Each of some dozens of stretches adds a few terms.
static_assert(terms_for(kMostFarDigits / 16) + 10'000 < kMostTerms);

struct FarPiRequest {
  std::uint64_t count;
  const PiOptions& options;
  TextTarget& target;
  Limb error;
};

Residue61 residue_of_digits(std::string_view digits, unsigned base) {
  Residue61 residue;
  for (const char digit : digits)
    residue = residue * Residue61(base) + Residue61(digit_value(digit));
  return residue;
}

// The shares of the formula's indices are the same under any budget.
DoubleLimb sum_extraction(FarSpace space, const Extraction& extraction, Progress& progress) {
  constexpr std::size_t kShares = 32;
  const Cut shares{extraction.count(), kShares};
  DoubleLimb total = 0;
  for (std::size_t share = 0; share < kShares; ++share) {
    const Cut cut{shares.length(share), space.runner().budget().ranks};
    const auto compute = [&](std::size_t i, const Buffer<Limb>&) {
      const PiOptions silent;
      Progress unseen(silent);
      const std::uint64_t begin = shares.begin(share) + cut.begin(i);
      const DoubleLimb sum = extraction.sum(begin, begin + cut.length(i), unseen);
      return TaskOutput{.notes = {low_limb(sum), high_limb(sum)}};
    };
    Limb low = 0;
    Limb high = 0;
    const auto find = [&] {
      const Limb work = cut.size * 16 * log_of(extraction.count());
      const PassResult parts =
          space.runner().run({cut.count, Footprint::whole, 0, 0, work, nullptr, compute});
      DoubleLimb sum = 0;
      for (const Receipt& part : parts.receipts) sum += join_limbs(part.notes[1], part.notes[0]);
      low = low_limb(sum);
      high = high_limb(sum);
    };
    space.step({"extraction", shares.begin(share), shares.begin(share + 1)}, find, low, high);
    total += join_limbs(high, low);
    progress.advance(cut.size);
  }
  return total;
}

// Checks the value, and returns the residue that its first `count` digits must have.
Residue61 verify_far(FarSpace space, const FarSpan& value, const FarPiRequest& request,
                     Progress& progress) {
  const std::size_t n = value.size() - 1;
  const Extraction extraction(n);
  progress.start(PiPhase::verification, extraction.count());
  Limb expected = 0;
  const auto verify = [&] {
    const DoubleLimb sum = sum_extraction(space, extraction, progress);
    const Limb upper = space.remainder(value.subspan(1), extraction.divisor());
    if (!space.runner().is_rehearsal()) {
      extraction.check(sum, upper, space.limb(value, 0), request.error);
    }
    if (request.count == 0) return;
    const FarPower power(space, static_cast<unsigned>(request.options.base), request.count);
    expected = whole_part_modulo(space, value.first(n), power, Residue61::kPrime);
  };
  space.step({"verified", n, request.count}, verify, expected);
  progress.finish();
  return Residue61(expected);
}

// Returns the hash, or nothing if the last digit is still in doubt after `guard_digits` more.
std::optional<Limb> attempt_far(FarSpace space, std::size_t guard_digits,
                                const FarPiRequest& request, Progress& progress) {
  Runner& runner = space.runner();
  const auto base = static_cast<unsigned>(request.options.base);
  const Grouping grouping = widest_grouping(base);
  const std::size_t count =
      std::max<std::size_t>(divide_up(request.count + guard_digits, grouping.digits), 1);
  const std::size_t n = fraction_limbs(count * grouping.digits, base);
  FarNumber value;
  space.step(
      {"pi", n}, [&] { value = Chudnovsky<FarSpace>::approximate(space, n, progress); }, value);
  std::optional<Residue61> expected;
  if (request.options.verify) expected = verify_far(space, value.span(), request, progress);

  progress.start(PiPhase::conversion);
  const std::size_t leaf_limbs = greatest_fitting(
      0, [&](std::size_t limbs) { return working_pi_bytes(limbs, true) <= runner.budget().bytes; });
  const FractionGroups digits =
      fraction_to_groups(space, value.span().first(n).rope(), count, grouping, leaf_limbs);

  // The digits asked for are some whole groups, and the start of what follows them.
  const std::size_t whole = request.count / grouping.digits;
  const Rope groups = digits.groups.from(count - whole);
  std::string rest;
  for (const Limb group : runner.read(digits.groups.first(count - whole))) {
    rest.insert(0, spell_group(group, grouping));
  }
  const std::string last = rest.substr(0, request.count % grouping.digits);
  if (!runner.is_rehearsal() && is_near_boundary(rest.substr(last.size()), digits.tail,
                                                 request.error + kFractionError, base)) {
    return std::nullopt;
  }
  const Residue61 residue =
      residue_of_groups(runner, groups, grouping.radix) * Residue61(base).power(last.size()) +
      residue_of_digits(last, base);
  if (!runner.is_rehearsal() && expected && residue != *expected) reject_digits_of_pi();
  progress.finish();

  write_text(runner, kWholePart.substr(0, request.count == 0 ? 1 : 2), groups, grouping, last,
             request.target);
  return (Residue61(3) * Residue61(base).power(request.count) + residue).value();
}

Limb run_far_pi(Runner& runner, const FarPiRequest& request) {
  PiOptions relay;
  relay.progress = [&](const PiProgress& now) {
    runner.start_phase(name_of(now.phase));
    return runner.is_rehearsal() || !request.options.progress || request.options.progress(now);
  };
  Progress progress(relay);
  try {
    for (std::size_t guard_digits = 0;; guard_digits = more_guard_digits(guard_digits)) {
      if (const auto hash = attempt_far(FarSpace(runner), guard_digits, request, progress)) {
        return *hash;
      }
    }
  } catch (const PiVerificationError&) {
    // Nothing says which step was wrong, and the next run must not resume from it.
    runner.journal().forget_within("");
    runner.commit();
    throw;
  }
}

Job pi_job(const FarPiRequest& request, const Site& site) {
  check_request(request.count, request.options.base, kMostFarDigits);
  const auto base = static_cast<unsigned>(request.options.base);
  const std::size_t limbs = fraction_limbs(request.count, base);
  return {std::string("pi to ").append(std::to_string(request.count)) + " digits in base " +
              std::to_string(base),
          site.budget_for(limbs, working_pi_bytes(limbs, false)), 5 * limbs * sizeof(Limb),
          [&request](Runner& runner) { return run_far_pi(runner, request); }, request.target};
}

}  // namespace

FarReport write_far_pi(std::uint64_t count, const PiOptions& options, const Site& site,
                       TextTarget& target, Limb error) {
  const FarPiRequest request{count, options, target, error};
  return run_job(pi_job(request, site), site);
}

FarCost far_pi_cost(std::uint64_t count, const PiOptions& options, const Site& site) {
  SinkTarget target(nullptr);
  const FarPiRequest request{count, options, target, kPiError};
  return estimate_cost(pi_job(request, site));
}

}  // namespace bigmul::detail

namespace bigmul {

FarReport pi_digits(std::uint64_t digits, const PiOptions& options, const FarOptions& far_options,
                    const DigitSink& sink) {
  detail::FileStore store;
  detail::SinkTarget target([&sink](std::string_view piece) { sink(piece); });
  return write_far_pi(digits, options, site_on_disk(store, far_options), target);
}

FarCost pi_far_estimate(std::uint64_t digits, const PiOptions& options, std::uint64_t memory) {
  detail::FileStore store;
  const FarOptions far_options{.work_dir = ".", .memory = memory};
  return far_pi_cost(digits, options, site_on_disk(store, far_options));
}

}  // namespace bigmul
