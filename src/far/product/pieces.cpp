// One limb is kept below the window. All that the pieces have below that comes to less than one
// unit of it for each, and so moves the window by at most one.
#include "far/product/pieces.hpp"

#include <algorithm>

#include "far/damage.hpp"
#include "far/linear.hpp"
#include "text/product.hpp"

namespace bigmul::detail {
namespace {

// An operand this much shorter than what fits meets the other in chunks, which take little memory.
constexpr std::size_t kChunkedFrom = 64;

// The product of two pieces, and the range [begin, end) of the whole that it adds to the window.
struct PiecePair {
  std::size_t in_a;
  std::size_t in_b;
  std::size_t begin;
  std::size_t end;
};

// Groups are also held as text.
std::size_t longest_piece_product(const Budget& budget, const ProductWindow& window) {
  return budget.ntt_limbs / (window.numeration.grouping() ? 2 : 1);
}

std::size_t lowest_kept(const ProductWindow& window) {
  return window.skip == 0 ? 0 : window.skip - 1;
}

std::vector<PiecePair> pairs_of(const PiecePlan& plan, const ProductWindow& window) {
  std::vector<PiecePair> pairs;
  for (std::size_t i = 0; i < plan.a.count; ++i) {
    for (std::size_t j = 0; j < plan.b.count; ++j) {
      const std::size_t begin = std::max(plan.a.begin(i) + plan.b.begin(j), lowest_kept(window));
      const std::size_t end = std::min(plan.a.begin(i + 1) + plan.b.begin(j + 1), window.end());
      if (begin < end) pairs.push_back({i, j, begin, end});
    }
  }
  return pairs;
}

// Through text, whose planner chooses groups of its own. Beyond short operands the NTT is asked
// for, as the FFT would take several times the memory.
void multiply_groups(Limbs product, ConstLimbs a, ConstLimbs b, const Grouping& grouping) {
  constexpr std::size_t kShortGroups = 64;
  const Buffer<char> storage(product.size() * grouping.digits);
  const std::span<char> text = storage.span();
  const auto spelt = [&](std::span<char> room, ConstLimbs groups) {
    spell(room, groups, grouping);
    return SignedDigits{false, {room.data(), room.size()}};
  };
  const TextProduct result(spelt(text.first(a.size() * grouping.digits), a),
                           spelt(text.last(b.size() * grouping.digits), b), grouping.base,
                           b.size() <= kShortGroups ? Algorithm::automatic : Algorithm::ntt);
  std::ranges::fill(text.first(text.size() - result.size()), '0');
  result.write(text.last(result.size()));
  static_cast<void>(GroupedText({text.data(), text.size()}, grouping).pack(product, Fields::limbs));
}

Buffer<Limb> checked_product(ConstLimbs a, ConstLimbs b, const Numeration& numeration,
                             const Budget& budget) {
  const auto& grouping = numeration.grouping();
  const auto residue = [&](ConstLimbs x) {
    return grouping ? Residue61::of(x, grouping->radix) : Residue61::of(x);
  };
  const Residue61 expected = residue(a) * residue(b);
  Buffer<Limb> product(a.size() + b.size());
  if (grouping) {
    multiply_groups(product.span(), a, b, *grouping);
  } else {
    const bool any_fits =
        product.span().size() <= budget.product_limbs ||
        std::min(a.size(), b.size()) <= budget.product_limbs / kChunkedFrom / budget.threads;
    bigmul::multiply(product.span(), a, b, any_fits ? Algorithm::automatic : Algorithm::ntt);
  }
  require_sound(residue(product.span()) == expected, "a product");
  return product;
}

}  // namespace

PiecePlan plan_pieces(const Budget& budget, const ProductWindow& window) {
  const std::size_t longest = longest_piece_product(budget, window);
  const std::size_t a_size = window.a.size();
  const std::size_t b_size = window.b.size();
  PiecePlan plan{{a_size, 1}, {b_size, divide_up(b_size, longest / 2)}, 0};
  const std::size_t b_piece = divide_up(b_size, plan.b.count);
  plan.a.count = divide_up(a_size, longest - b_piece);
  if (plan.b.count == 1) {
    plan.a.count = std::max(
        plan.a.count, std::min(round_up(plan.a.count, budget.ranks), a_size / budget.least_share));
  }
  const std::size_t a_piece = divide_up(a_size, plan.a.count);

  constexpr std::size_t kWorthCounting = 256;
  const std::size_t all = plan.a.count * plan.b.count;
  const std::size_t pairs = all <= kWorthCounting ? pairs_of(plan, window).size() : all;
  // A product is written, and unless it is the only one, read again for the sum.
  const Limb moves = (all == 1 ? 2 : 3) * (a_piece + b_piece);
  plan.time =
      divide_up(pairs, budget.ranks) * (product_work(a_piece, b_piece) + budget.move_work * moves) +
      (all == 1 ? 0 : budget.move_work * window.size / budget.ranks);
  return plan;
}

std::optional<PiecePlan> begun_pieces(const Runner& runner, const ProductWindow& window) {
  const std::vector<std::uint64_t> counts = runner.begun_plan("pieces");
  if (counts.size() != 2 || counts[0] - 1 >= window.a.size() || counts[1] - 1 >= window.b.size() ||
      divide_up(window.a.size(), counts[0]) + divide_up(window.b.size(), counts[1]) >
          longest_piece_product(runner.budget(), window)) {
    return std::nullopt;
  }
  return PiecePlan{{window.a.size(), counts[0]}, {window.b.size(), counts[1]}, 0};
}

Rope multiply_in_pieces(Runner& runner, const PiecePlan& plan, const ProductWindow& window) {
  const std::vector<PiecePair> pairs = pairs_of(plan, window);
  const auto is_square = [&, same = window.a == window.b](const PiecePair& pair) {
    return same && plan.a.count == plan.b.count && pair.in_a == pair.in_b;
  };
  const auto input = [&](std::size_t i) {
    const PiecePair& pair = pairs[i];
    Rope both = window.a.slice(plan.a.begin(pair.in_a), plan.a.length(pair.in_a));
    if (!is_square(pair)) both.append(window.b, plan.b.begin(pair.in_b), plan.b.length(pair.in_b));
    return both;
  };
  const auto compute = [&](std::size_t i, const Buffer<Limb>& both) {
    const PiecePair& pair = pairs[i];
    Buffer<Limb> product = checked_product(both.span().first(plan.a.length(pair.in_a)),
                                           both.span().last(plan.b.length(pair.in_b)),
                                           window.numeration, runner.budget());
    const std::size_t size = pair.end - pair.begin;
    const std::size_t unwanted = pair.begin - plan.a.begin(pair.in_a) - plan.b.begin(pair.in_b);
    const Limbs limbs = product.span();
    if (unwanted != 0) std::ranges::copy(limbs.subspan(unwanted, size), limbs.begin());
    return TaskOutput{std::move(product), size};
  };
  Pass pass{pairs.size(), Footprint::whole, 0, 0, 0, input, compute, "piece"};
  for (const PiecePair& pair : pairs) {
    pass.reads += plan.a.length(pair.in_a) + plan.b.length(pair.in_b);
    pass.writes += pair.end - pair.begin;
    pass.work += product_work(plan.a.length(pair.in_a), plan.b.length(pair.in_b));
  }

  const std::size_t lowest = lowest_kept(window);
  const auto multiply = [&]() -> Rope {
    const Rope products = runner.run(pass).limbs;
    if (pairs.size() == 1) return Rope::filled(pairs[0].begin - lowest).append(products);
    std::vector<Term> terms;
    std::size_t offset = 0;
    for (const PiecePair& pair : pairs) {
      terms.push_back({products.slice(offset, pair.end - pair.begin), pair.begin - lowest});
      offset += pair.end - pair.begin;
    }
    return sum_of(runner, terms, window.end() - lowest, window.numeration);
  };
  const std::string name = step_name("pieces", {plan.a.count, plan.b.count});
  return runner.plan(name, multiply).slice(window.skip - lowest, window.size);
}

}  // namespace bigmul::detail
