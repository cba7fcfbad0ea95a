// The top of the scaled remainder tree of natural/radix/to_digits.cpp, whose proof holds here too:
// the levels here and in a leaf together are no more than it allows. The tree's shape depends on
// the count alone, so its steps mean the same under any budget.
//
// A *batch* is a subtree whose leaves are one pass, with a leaf or a few for each rank.
#include "far/text/conversion.hpp"

#include <bit>
#include <optional>

#include "far/damage.hpp"
#include "far/linear.hpp"
#include "far/text/power.hpp"
#include "natural/fraction_split.hpp"
#include "natural/radix.hpp"

namespace bigmul::detail {
namespace {

TaskOutput groups_of(std::span<const char> digits, const Grouping& grouping, Limb tail) {
  const GroupedText text({digits.data(), digits.size()}, grouping);
  TaskOutput output{Buffer<Limb>(text.size()), text.size(), {tail}};
  static_cast<void>(text.pack(output.storage.span(), Fields::limbs));
  return output;
}

TaskOutput convert_leaf(Limbs fraction, std::size_t count, const Grouping& grouping) {
  const std::size_t length = count * grouping.digits;
  const Residue61 expected(whole_part_modulo(NearSpace(), fraction,
                                             RadixPower(grouping.base, length), Residue61::kPrime));
  const Buffer<char> digits(length);
  const Limb tail = fraction_to_digits(digits.span(), fraction, grouping.base);
  TaskOutput output = groups_of(digits.span(), grouping, tail);
  // Next to a boundary, the digits may rightly be one off, and so may have wrapped around.
  const Residue61 error = Residue61::of(output.storage.span(), grouping.radix) - expected;
  const Residue61 one(1);
  const Residue61 all = Residue61(grouping.radix).power(count);
  require_sound(error == Residue61() ||
                    (tail < kFractionError && (error == one || error == one - all)) ||
                    (~tail < kFractionError && (error + one == Residue61() || error + one == all)),
                "a conversion");
  return output;
}

class FarRemainderTree {
 public:
  FarRemainderTree(FarSpace space, std::size_t count, const Grouping& grouping,
                   std::size_t leaf_limbs)
      : space_(space), grouping_(grouping), shape_(count, kMostUnitGroups) {
    const Budget& budget = space.runner().budget();
    const auto limbs_at = [&](unsigned height) { return limbs(shape_.leaf << height); };
    const auto spread = static_cast<unsigned>(std::countr_zero(budget.spread()));
    const auto below = [&](unsigned height) { return height - std::min(height, spread); };
    batch_height_ = shape_.levels;
    while (batch_height_ != 0 && (limbs_at(below(batch_height_)) > leaf_limbs ||
                                  limbs_at(batch_height_) > budget.grain)) {
      --batch_height_;
    }
    leaf_height_ = below(batch_height_);
    while (leaf_height_ < batch_height_ &&
           limbs_at(leaf_height_ + 1) <= std::min(leaf_limbs, budget.least_share)) {
      ++leaf_height_;
    }
    for (unsigned level = leaf_height_; level < shape_.levels; ++level) {
      powers_.push_back(
          powers_.empty() ? FarPower(space, grouping.base, (shape_.leaf << level) * grouping.digits)
                          : powers_.back().squared());
    }
  }

  FractionGroups convert(const Rope& fraction, std::size_t count) {
    return convert("digits", make_node(fraction, count, shape_.levels));
  }

 private:
  static constexpr std::size_t kMostUnitGroups = 64;

  // It has more than half of shape_.leaf * 2^height groups, unless its height is 0.
  struct Node {
    Rope fraction;
    std::size_t count;
    unsigned height;
  };

  struct Split {
    Node high;
    Node low;
    Limb quarter;
  };

  // Where a split lies in the groups of a subtree.
  struct Seam {
    std::size_t position;
    std::size_t high_count;
    Limb quarter;
  };

  [[nodiscard]] std::size_t limbs(std::size_t count) const {
    return fraction_limbs(count * grouping_.digits, grouping_.base);
  }

  [[nodiscard]] Node make_node(const Rope& fraction, std::size_t count, unsigned height) const {
    while (height != 0 && count <= shape_.leaf << (height - 1)) --height;
    return {fraction.from(fraction.size() - limbs(count)), count, height};
  }

  [[nodiscard]] Split split(const Node& node, bool as_step) const {
    const unsigned level = node.height - 1;
    const std::size_t high_count = shape_.leaf << level;
    const FarSpan fraction(node.fraction);
    FarSpan high = fraction.last(limbs(high_count));
    FarNumber low(limbs(node.count - high_count));
    Limb quarter = 0;
    const auto find = [&] {
      const FarPower& power = powers_[level - leaf_height_];
      quarter = split_fraction(space_, fraction, high.size(), low.span(), power,
                               space_.factor(power.factor()));
    };
    if (as_step) {
      space_.step({"split", high_count}, find, high, low, quarter);
    } else {
      find();
    }
    return {make_node(high.rope(), high_count, level),
            make_node(low.span().rope(), node.count - high_count, level), quarter};
  }

  void mend(Rope& groups, const Seam& seam) const {
    Runner& runner = space_.runner();
    const Limb digit = runner.limb(groups, seam.position - 1) / (grouping_.radix / grouping_.base);
    Rope high = groups.slice(seam.position, seam.high_count);
    add_amount(runner, high, carry_into_high(seam.quarter, digit, grouping_.base),
               Numeration(grouping_));
    groups.replace(seam.position, high);
  }

  FractionGroups convert(const char* name, const Node& node) {
    FractionGroups result;
    const auto find = [&] {
      result = node.height <= batch_height_ ? convert_batch(node) : convert_halves(node);
    };
    space_.step({name, node.count}, find, result.groups, result.tail);
    return result;
  }

  FractionGroups convert_halves(const Node& node) {
    const Split halves = split(node, true);
    const Rope high = convert("high", halves.high).groups;
    FractionGroups result = convert("low", halves.low);
    mend(result.groups.append(high), {halves.low.count, halves.high.count, halves.quarter});
    return result;
  }

  // Lists the leaves from the lowest, and each seam after those within it.
  void split_down(const Node& node, std::size_t position, std::vector<Node>& leaves,
                  std::vector<Seam>& seams) const {
    if (node.height <= leaf_height_) return leaves.push_back(node);
    const Split halves = split(node, false);
    split_down(halves.low, position, leaves, seams);
    split_down(halves.high, position + halves.low.count, leaves, seams);
    seams.push_back({position + halves.low.count, halves.high.count, halves.quarter});
  }

  FractionGroups convert_batch(const Node& node) {
    std::vector<Node> leaves;
    std::vector<Seam> seams;
    split_down(node, 0, leaves, seams);
    const std::size_t size = node.fraction.size();
    const Limb levels = log_of(size / leaves.size());
    PassResult converted = space_.runner().run(
        {leaves.size(), Footprint::whole, size, node.count, size * levels * levels * 3 / 2,
         [&](std::size_t i) { return leaves[i].fraction; },
         [&](std::size_t i, const Buffer<Limb>& fraction) {
           return convert_leaf(fraction.span(), leaves[i].count, grouping_);
         }});
    for (const Seam& seam : seams) mend(converted.limbs, seam);
    return {converted.limbs, converted.receipts.empty() ? 0 : converted.receipts[0].notes[0]};
  }

  FarSpace space_;
  Grouping grouping_;
  TreeShape shape_;
  unsigned batch_height_ = 0;
  unsigned leaf_height_ = 0;
  std::vector<FarPower> powers_;  // from leaf_height_ up
};

// Sixteen groups are whole limbs, so a range of such blocks is a fraction of its own.
FractionGroups to_hex_groups(Runner& runner, const Rope& fraction, std::size_t count,
                             const Grouping& grouping) {
  constexpr std::size_t kBlockGroups = 16;
  const std::size_t blocks = divide_up(count, kBlockGroups);
  const Cut cut{blocks, std::min(blocks, runner.budget().stream_tasks(count, 4))};
  // Task 0 has the last digits.
  const auto groups_before = [&](std::size_t i) {
    return std::min(count, cut.begin(cut.count - i) * kBlockGroups);
  };
  const auto length = [&](std::size_t i) {
    return (groups_before(i) - groups_before(i + 1)) * grouping.digits;
  };
  const auto input = [&](std::size_t i) {
    const std::size_t top = fraction.size() - groups_before(i + 1) / kBlockGroups * grouping.digits;
    const std::size_t size = fraction_limbs(length(i), grouping.base);
    return fraction.slice(top - size, size);
  };
  const auto compute = [&](std::size_t i, const Buffer<Limb>& limbs) {
    const Buffer<char> digits(length(i));
    return groups_of(digits.span(), grouping, fraction_to_hex(digits.span(), limbs.span()));
  };
  const PassResult converted = runner.run(
      {cut.count, Footprint::stream, fraction.size(), count, 10 * count, input, compute});
  return {converted.limbs, converted.receipts.empty() ? 0 : converted.receipts[0].notes[0]};
}

}  // namespace

FractionGroups fraction_to_groups(FarSpace space, const Rope& fraction, std::size_t count,
                                  const Grouping& grouping, std::size_t leaf_limbs) {
  assert(count != 0 && fraction.size() >= fraction_limbs(count * grouping.digits, grouping.base));
  FractionGroups result;
  const auto convert = [&] {
    result = grouping.base == 16
                 ? to_hex_groups(space.runner(), fraction, count, grouping)
                 : FarRemainderTree(space, count, grouping, leaf_limbs).convert(fraction, count);
  };
  space.step({"groups", count, grouping.radix}, convert, result.groups, result.tail);
  return result;
}

}  // namespace bigmul::detail
