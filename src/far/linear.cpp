#include "far/linear.hpp"

#include <algorithm>
#include <cassert>

#include "natural/word.hpp"

namespace bigmul::detail {
namespace {

enum class End { low, high };

// How many limbs at that end are `value`. Runs are short, but in the worst cases.
std::size_t run_length(Runner& runner, const Rope& a, End end, Limb value) {
  constexpr std::size_t kLongestRead = 1 << 14;
  std::size_t length = 0;
  for (std::size_t step = 4; length < a.size(); step = std::min(4 * step, kLongestRead)) {
    const std::size_t count = std::min(step, a.size() - length);
    std::vector<Limb> limbs =
        runner.read(a.slice(end == End::low ? length : a.size() - length - count, count));
    if (end == End::high) std::ranges::reverse(limbs);
    for (const Limb limb : limbs) {
      if (limb != value) return length;
      ++length;
    }
  }
  return length;
}

// Calls compute(i, input) on each range of `a`, which has `below` more limbs under it.
PassResult scan(Runner& runner, const Rope& a, const Cut& cut, std::size_t below,
                std::size_t writes, const Compute& compute) {
  const auto input = [&](std::size_t i) { return a.slice(cut.begin(i), below + cut.length(i)); };
  return runner.run({cut.count, Footprint::stream, cut.size, writes, cut.size, input, compute});
}

Cut cut_for(const Runner& runner, std::size_t size, std::size_t weight) {
  return {size, runner.budget().stream_tasks(size, weight)};
}

Limb power_of_limb_radix(std::size_t exponent, Limb modulus) {
  DoubleLimb power = 1 % modulus;
  for (DoubleLimb square = join_limbs(1, 0) % modulus; exponent != 0; exponent /= 2) {
    if (exponent % 2 != 0) power = power * square % modulus;
    square = square * square % modulus;
  }
  return low_limb(power);
}

// For each range, and last for none, the remainder of the limbs from there up.
std::vector<Limb> remainders_from(Runner& runner, const Rope& a, const Cut& cut, Limb divisor) {
  const PassResult own = scan(runner, a, cut, 0, 0, [&](std::size_t, const Buffer<Limb>& range) {
    return TaskOutput{.notes = {remainder_by_limb(range.span(), divisor)}};
  });
  std::vector<Limb> remainders(own.receipts.size() + 1);
  for (std::size_t i = own.receipts.size(); i-- != 0;) {
    const DoubleLimb above =
        DoubleLimb{remainders[i + 1]} * power_of_limb_radix(cut.length(i), divisor);
    remainders[i] = low_limb((above + own.receipts[i].notes[0]) % divisor);
  }
  return remainders;
}

// a + b or a - b, where only the low limbs of `a` need be read.
Rope combined(Runner& runner, const Rope& a, const Rope& b, bool subtracts) {
  assert(b.size() <= a.size());
  const Cut cut = cut_for(runner, b.size(), 2);
  const auto input = [&](std::size_t i) {
    Rope both = a.slice(cut.begin(i), cut.length(i));
    both.append(b, cut.begin(i), cut.length(i));
    return both;
  };
  const auto compute = [&](std::size_t i, Buffer<Limb> both) {
    const Limbs x = both.span().first(cut.length(i));
    const Limbs y = both.span().last(x.size());
    const SignedDoubleLimb carry = subtracts ? -SignedDoubleLimb{parallel::subtract(x, x, y)}
                                             : SignedDoubleLimb{parallel::add(x, x, y)};
    return TaskOutput{std::move(both), x.size(), carry_notes(carry)};
  };
  PassResult ranges =
      runner.run({cut.count, Footprint::stream, 2 * cut.size, cut.size, cut.size, input, compute});
  ranges.limbs.append(a.from(b.size()));
  ranges.receipts.push_back({a.size() - b.size(), {}});
  return runner.is_rehearsal() ? ranges.limbs : carry_through(runner, ranges, {});
}

// The most terms that cover one limb.
std::size_t greatest_overlap(std::span<const Term> terms) {
  std::vector<std::pair<std::size_t, int>> changes;
  for (const auto& [limbs, shift] : terms) {
    changes.emplace_back(shift, 1);
    changes.emplace_back(shift + limbs.size(), -1);
  }
  std::ranges::sort(changes);
  int depth = 0;
  int greatest = 0;
  for (const auto& change : changes) greatest = std::max(greatest, depth += change.second);
  return static_cast<std::size_t>(greatest);
}

}  // namespace

Rope trimmed(Runner& runner, const Rope& a) {
  return a.first(a.size() - run_length(runner, a, End::high, 0));
}

SignedDoubleLimb add_amount(Runner& runner, Rope& a, SignedDoubleLimb amount,
                            const Numeration& numeration) {
  if (amount == 0) return 0;
  constexpr std::size_t kAmountLimbs = 4;  // in any radix from 2^32
  std::vector<Limb> head = runner.read(a.first(std::min(a.size(), kAmountLimbs)));
  const SignedDoubleLimb carry = numeration.add(head, amount);
  a.replace(0, Rope::literal(head));
  if (carry == 0 || a.size() == head.size()) return carry;

  assert(carry == 1 || carry == -1);
  const Limb passes_on = carry > 0 ? numeration.top() : 0;
  const std::size_t run = run_length(runner, a.from(head.size()), End::low, passes_on);
  a.replace(head.size(), Rope::filled(run, numeration.top() - passes_on));
  const std::size_t stop = head.size() + run;
  if (stop == a.size()) return carry;
  a.replace(stop, Rope::filled(1, runner.limb(a, stop) + static_cast<Limb>(carry)));
  return 0;
}

Rope carry_through(Runner& runner, const PassResult& ranges, const Numeration& numeration) {
  if (runner.is_rehearsal()) return ranges.limbs;
  Rope sum;
  SignedDoubleLimb carry = 0;
  for (const auto& [size, notes] : ranges.receipts) {
    Rope range = ranges.limbs.slice(sum.size(), size);
    carry = add_amount(runner, range, carry, numeration) +
            static_cast<SignedDoubleLimb>(join_limbs(notes[1], notes[0]));
    sum.append(range);
  }
  return sum;
}

Rope sum_of(Runner& runner, std::span<const Term> terms, std::size_t size,
            const Numeration& numeration) {
  const Cut cut = cut_for(runner, size, greatest_overlap(terms) + 1);
  // Calls visit(term, begin, end) on the part of each term that lies in a range.
  const auto for_each_part = [&](std::size_t i, const auto& visit) {
    for (const Term& term : terms) {
      const std::size_t begin = std::max(term.shift, cut.begin(i));
      const std::size_t end = std::min(term.shift + term.limbs.size(), cut.begin(i + 1));
      if (begin < end) visit(term, begin, end);
    }
  };
  const auto input = [&](std::size_t i) {
    Rope parts = Rope::filled(cut.length(i));
    for_each_part(i, [&](const Term& term, std::size_t begin, std::size_t end) {
      parts.append(term.limbs, begin - term.shift, end - begin);
    });
    return parts;
  };
  const auto compute = [&](std::size_t i, Buffer<Limb> parts) {
    const Limbs sum = parts.span().first(cut.length(i));
    ConstLimbs rest = parts.span().subspan(sum.size());
    Limb carry = 0;
    for_each_part(i, [&](const Term&, std::size_t begin, std::size_t end) {
      carry += numeration.add(sum.subspan(begin - cut.begin(i)), rest.first(end - begin));
      rest = rest.subspan(end - begin);
    });
    return TaskOutput{std::move(parts), sum.size(), carry_notes(carry)};
  };
  std::size_t reads = 0;
  for (const Term& term : terms) reads += term.limbs.size();
  return carry_through(
      runner, runner.run({cut.count, Footprint::stream, reads, size, reads, input, compute, "sum"}),
      numeration);
}

Rope plus(Runner& runner, const Rope& a, const Rope& b) {
  return a.is_plainly_zero() ? b.first(a.size()) : combined(runner, a, b, false);
}

Rope minus(Runner& runner, const Rope& a, const Rope& b) { return combined(runner, a, b, true); }

Rope shifted_left(Runner& runner, const Rope& a, unsigned bits) {
  if (bits == 0) return a.first(a.size() + 1);
  const Cut cut = cut_for(runner, a.size() + 1, 1);
  const auto compute = [&](std::size_t, Buffer<Limb> range) {
    const Limbs limbs = range.span();
    for (std::size_t i = 0; i + 1 < limbs.size(); ++i) {
      limbs[i] = shifted_in(limbs[i + 1], limbs[i], bits);
    }
    return TaskOutput{std::move(range), limbs.size() - 1};
  };
  return scan(runner, Rope::filled(1).append(a), cut, 1, cut.size, compute).limbs;
}

Rope quotient_by_limb(Runner& runner, const Rope& a, Limb divisor) {
  const Cut cut = cut_for(runner, a.size(), 1);
  const std::vector<Limb> remainders = remainders_from(runner, a, cut, divisor);
  const auto input = [&](std::size_t i) {
    Rope range = a.slice(cut.begin(i), cut.length(i));
    range.append({nullptr, remainders[i + 1], 1});
    return range;
  };
  const auto compute = [&](std::size_t i, Buffer<Limb> range) {
    divide_by_limb(range.span(), range.span(), divisor);
    return TaskOutput{std::move(range), cut.length(i)};
  };
  return runner
      .run({cut.count, Footprint::stream, cut.size, cut.size, 2 * cut.size, input, compute})
      .limbs;
}

Limb remainder_by_limb(Runner& runner, const Rope& a, Limb divisor) {
  return remainders_from(runner, a, cut_for(runner, a.size(), 1), divisor)[0];
}

Residue61 residue_of_groups(Runner& runner, const Rope& groups, Limb radix) {
  const Cut cut = cut_for(runner, groups.size(), 1);
  const PassResult own =
      scan(runner, groups, cut, 0, 0, [&](std::size_t, const Buffer<Limb>& range) {
        return TaskOutput{.notes = {Residue61::of(range.span(), radix).value()}};
      });
  Residue61 residue;
  for (std::size_t i = own.receipts.size(); i-- != 0;) {
    residue = residue * Residue61(radix).power(cut.length(i)) + Residue61(own.receipts[i].notes[0]);
  }
  return residue;
}

}  // namespace bigmul::detail
