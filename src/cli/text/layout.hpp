// Whether digits in groups, or on several lines, are one number or a list of numbers.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace bigmul::cli {

// A layout is refused, or accepted with a doubt, or accepted without a word.
struct Verdict {
  std::string_view place = {};  // a part of the text, if there is anything to say
  std::string refusal = {};
  const char* doubt = nullptr;
};

enum class Separator { none, comma, space, underscore, apostrophe, colon };

Separator separator_of(char32_t code);

// The sizes of a number's groups. A regular number takes the same room however long it is.
class Groups {
 public:
  // What else is known once all the groups are in.
  struct Number {
    std::string_view digits;
    Separator separator;
    int base;
    bool has_prefix;
    bool has_wide_gap;  // of more than one space
  };

  // `place` is the text from the start of the group.
  void add(std::size_t size, std::string_view place);

  // The size from which a group at the end of a line is taken to be whole. There must be a group.
  [[nodiscard]] std::size_t whole_size() const;

  // There must be two groups.
  [[nodiscard]] Verdict judge(const Number& number) const;

 private:
  // Neighbours of one size. The first group has a run to itself.
  struct Run {
    std::size_t size;
    std::size_t count;
    std::string_view place;
  };

  [[nodiscard]] const Run* first_unlike(std::size_t size) const;
  [[nodiscard]] Verdict judge_commas(const Number& number) const;
  [[nodiscard]] Verdict judge_any_size(const Number& number) const;

  std::vector<Run> runs_;  // the first few; more than three make a number irregular
  std::size_t count_ = 0;
};

// Lines that no backslash or colon joins, at least two, and without their padding.
struct UnmarkedLines {
  std::span<const std::string_view> lines;  // the first lacks any sign and prefix
  std::string_view signed_line;             // the first, with them
  std::string_view whole_line;              // the first, with any label too
  bool labelled;
};

Verdict judge_lines(const UnmarkedLines& text);

inline constexpr const char* kSecondNumber =
    "this line may be a second number, as the lines are not clearly wrapped at one width; if they "
    "are one number, end each but the last with a backslash";

}  // namespace bigmul::cli
