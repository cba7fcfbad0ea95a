#include "far/text/writer.hpp"

#include "natural/radix.hpp"
#include "text/groups.hpp"

namespace bigmul::detail {

void write_text(Runner& runner, std::string_view head, const Rope& groups, const Grouping& grouping,
                std::string_view tail, TextTarget& target) {
  runner.start_phase("output");
  const std::size_t digits = groups.size() * grouping.digits;
  const Cut cut{groups.size(),
                std::max<std::size_t>(runner.budget().stream_tasks(groups.size(), 1), 1)};
  const auto input = [&](std::size_t i) {
    return groups.slice(groups.size() - cut.begin(i + 1), cut.length(i));
  };
  const auto compute = [&](std::size_t i, const Buffer<Limb>& range) {
    constexpr std::size_t kMostPieceBytes = std::size_t{4} << 20;
    const std::size_t step =
        divide_up(std::min(kMostPieceBytes, runner.budget().bytes / 16), grouping.digits);
    const Buffer<char> room(std::min(step, cut.length(i)) * grouping.digits);
    if (i == 0 && !head.empty()) target.write(0, head);
    std::uint64_t position = head.size() + cut.begin(i) * grouping.digits;
    for (ConstLimbs rest = range.span(); !rest.empty();) {
      const std::size_t count = std::min(step, rest.size());
      const std::span<char> text = room.span().first(count * grouping.digits);
      spell(text, rest.last(count), grouping);
      target.write(position, {text.data(), text.size()});
      position += text.size();
      rest = rest.first(rest.size() - count);
    }
    if (i + 1 == cut.count && !tail.empty()) target.write(position, tail);
    return TaskOutput{};
  };
  if (!runner.is_rehearsal()) target.start(head.size() + digits + tail.size());
  runner.run({cut.count, Footprint::whole, groups.size(), 0, digits, input, compute});
  if (!runner.is_rehearsal()) target.finish();
}

std::string spell_group(Limb group, const Grouping& grouping) {
  std::string digits(grouping.digits, '0');
  for (std::size_t i = digits.size(); i-- != 0; group /= grouping.base) {
    digits[i] = kDigitCharacters[group % grouping.base];
  }
  return digits;
}

}  // namespace bigmul::detail
