// The kernels overrun the most significant group, so the last few groups of each piece go through
// padded copies. Nothing outside a piece is then touched, and threads can share the pieces.
#include "text/groups.hpp"

#include <array>
#include <cassert>
#include <cstring>

#include "kernels/kernel_set.hpp"
#include "multiply/transform/group_spills.hpp"
#include "runtime/float_environment.hpp"
#include "runtime/threads.hpp"

namespace bigmul::detail {
namespace {

constexpr std::size_t kStep = RadixKernels::kStep;
constexpr std::size_t kOverrun = RadixKernels::kOverrun;
constexpr std::size_t kMostGroupDigits = widest_grouping(2).digits;
constexpr std::size_t kMostEdgeGroups = kStep + kOverrun;
constexpr std::size_t kPieceGroups = std::size_t{1} << 15;

using EdgeText = std::array<char, kOverrun + kMostEdgeGroups * kMostGroupDigits>;

// How many of `count` groups, with `digits` in all, the kernels can take in place: enough must be
// left above them for kOverrun bytes of text and of fields. Fewer than kMostEdgeGroups remain.
std::size_t direct_groups(std::size_t count, std::size_t digits, const Grouping& grouping) {
  constexpr std::size_t kOverrunFields = divide_up(kOverrun, std::size_t(Fields::balanced));
  if (digits <= kOverrun || count <= kOverrunFields) return 0;
  return std::min((digits - kOverrun) / grouping.digits, count - kOverrunFields) / kStep * kStep;
}

void spell_exactly(std::span<char> digits, ConstLimbs groups, const Grouping& grouping) {
  const DefaultFloatEnvironment environment;
  const auto kernel = kernels().radix.spell;
  const std::size_t direct = direct_groups(groups.size(), digits.size(), grouping);
  if (direct != 0) kernel(digits.data() + digits.size(), groups.data(), direct, grouping);

  groups = groups.subspan(direct);
  std::array<Limb, kMostEdgeGroups> edge{};
  std::ranges::copy(groups, edge.begin());
  EdgeText text;
  char* const end = text.data() + text.size();
  kernel(end, edge.data(), round_up(groups.size(), kStep), grouping);
  std::copy(end - (digits.size() - direct * grouping.digits), end, digits.data());
}

}  // namespace

void GroupedText::pack_exactly(std::byte* fields, Fields kind) const {
  const DefaultFloatEnvironment environment;
  const auto kernel = kernels().radix.pack;
  const auto field_bytes = static_cast<std::size_t>(kind);
  const std::size_t direct = direct_groups(size_, digits_.size(), grouping_);
  if (direct != 0) kernel(fields, digits_.data() + digits_.size(), direct, grouping_, kind);

  const std::size_t count = round_up(size_ - direct, kStep);
  const std::size_t left = digits_.size() - direct * grouping_.digits;
  EdgeText text;
  char* const end = text.data() + text.size();
  std::fill(end - count * grouping_.digits - kOverrun, end - left, '0');
  std::copy_n(digits_.data(), left, end - left);
  std::array<std::byte, kMostEdgeGroups * sizeof(Limb) + kOverrun> edge;
  kernel(edge.data(), end, count, grouping_, kind);
  std::memcpy(fields + direct * field_bytes, edge.data(), (size_ - direct) * field_bytes);
}

ConstLimbs GroupedText::pack(Limbs space, Fields kind) const {
  assert(size_ != 0);
  const Limbs packed = space.first(packed_size(kind));
  packed.back() = 0;
  std::byte* const fields = std::as_writable_bytes(packed).data();
  if (size_ <= kPieceGroups) {
    pack_exactly(fields, kind);
    return packed;
  }
  parallel_for(true, divide_up(size_, kPieceGroups), [&](std::size_t piece) {
    const std::size_t start = piece * kPieceGroups;
    subspan(start, kPieceGroups)
        .pack_exactly(fields + start * static_cast<std::size_t>(kind), kind);
  });
  return packed;
}

void spell(std::span<char> digits, ConstLimbs groups, const Grouping& grouping) {
  assert(groups.size() == divide_up(digits.size(), grouping.digits));
  parallel_for(true, divide_up(groups.size(), kPieceGroups), [&](std::size_t piece) {
    const ConstLimbs above = groups.subspan(piece * kPieceGroups);
    const std::span<char> text =
        digits.first(digits.size() - piece * kPieceGroups * grouping.digits);
    spell_exactly(text.last(std::min(text.size(), kPieceGroups * grouping.digits)),
                  above.first(std::min(above.size(), kPieceGroups)), grouping);
  });
}

Limb add_groups(Limbs sum, ConstLimbs addend, Limb radix) {
  Limb carry = 0;
  for (std::size_t i = 0; i < addend.size(); ++i) {
    const Limb total = sum[i] + addend[i] + carry;
    carry = total >= radix ? 1 : 0;
    sum[i] = total - (radix & -carry);
  }
  return static_cast<Limb>(add_to_groups(sum.subspan(addend.size()), carry, radix));
}

}  // namespace bigmul::detail
