#include "cli/commands/calc/session.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <utility>

#include "cli/commands/calc/lexer.hpp"
#include "cli/commands/calc/literal.hpp"
#include "cli/commands/calc/names.hpp"
#include "cli/commands/calc/watch.hpp"
#include "cli/text/unicode.hpp"
#include "text/syntax.hpp"

namespace bigmul::cli::calc {
namespace {

constexpr const char* kHelp = R"(
x = 5 sets a variable, and ans or _ is the last result. @FILE is the number in a
file. A backslash continues a line. 'help NAME' describes a function, and 'quit'
ends. At a terminal, Ctrl-C abandons a line and keeps the variables.
)";

// The line, or the part of it around `offset`, above a mark at that place.
std::string point_at(std::string_view line, std::size_t offset) {
  constexpr std::size_t kReach = 60;  // bytes on either side
  std::string shown = offset > kReach ? "  ..." : "  ";
  std::size_t column = shown.size();
  std::size_t at = 0;
  while (at < line.size() && at < offset + kReach) {
    const Character character = first_character(line.substr(at));
    if (at + kReach >= offset) {
      const bool control =
          character.code < ' ' || (character.code >= 0x7f && character.code < 0xa0);
      shown += control                        ? " "
               : character.code == kMalformed ? "?"
                                              : line.substr(at, character.bytes);
      if (at < offset) ++column;
    }
    at += character.bytes;
  }
  if (at < line.size()) shown += "...";
  return shown.append("\n").append(column, ' ').append("^");
}

std::string_view first_word(std::string_view text) {
  return {text.begin(), std::ranges::find_if_not(text, is_word_character)};
}

std::string_view last_word(std::string_view text) {
  return {std::find_if_not(text.rbegin(), text.rend(), is_word_character).base(), text.end()};
}

bool is_all_digits(std::string_view word, int base) {
  return !word.empty() && detail::count_digits(word, static_cast<unsigned>(base)) == word.size();
}

// Whether a line that begins with digits looks like the rest of the number that ended the line
// before. Lines of sums on long numbers, one after another, do not.
bool looks_like_rest(std::string_view line, std::size_t width_before, bool was_whole_value) {
  constexpr std::size_t kEverydayDigits = 9;
  constexpr auto kUsualWidths = std::to_array<std::size_t>({60, 64, 72, 76, 78, 79, 80});
  const std::size_t digits = first_word(line).size();
  if (line.find_first_not_of("; ", digits) == std::string_view::npos) return true;
  const bool was_full =
      line.size() < width_before && std::ranges::count(kUsualWidths, width_before);
  return digits > kEverydayDigits && (was_whole_value || was_full);
}

}  // namespace

Session::Session(Calculator calculator, Source source)
    : calculator_(std::move(calculator)), source_(source) {}

std::string Session::answer(std::string_view line) {
  ++line_number_;
  if (ends_in_continuation(line)) {
    append(line.substr(0, line.rfind('\\')));
    return "";
  }
  append(line);
  try {
    std::string printed = answer_joined();
    pieces_.clear();
    return printed;
  } catch (Error& error) {
    error.reword(message(error.offset(), error.what()));
    pieces_.clear();
    throw;
  }
}

void Session::finish() {
  if (!awaits_more()) return;
  throw Error(0, message(joined_.size(), "the input is cut short: nothing follows the backslash"));
}

std::vector<std::string> Session::completions(std::string_view start) const {
  std::vector<std::string> names = functions_beginning(start);
  const auto offer = [&](std::string_view name) {
    if (name.starts_with(start)) names.emplace_back(name);
  };
  for (const auto& variable : calculator_.variables()) offer(variable.first);
  for (const char* const word : {"ans", "help", "quit"}) offer(word);
  std::ranges::sort(names);
  names.erase(std::unique(names.begin(), names.end()), names.end());
  return names;
}

// A number goes on after any indentation, which elsewhere may be all that parts two words.
void Session::append(std::string_view line) {
  if (pieces_.empty()) joined_.clear();
  std::size_t indent = 0;
  const std::string_view word = first_word(trim_padding(line));
  const int base = std::max(calculator_.base().value_or(10), 16);
  if (!joined_.empty() && detail::digit_value(joined_.back()) < base && is_all_digits(word, base)) {
    const std::string_view padding(line.data(), word.data());
    indent = count_characters(padding);
    line.remove_prefix(padding.size());
  }
  pieces_.push_back({joined_.size(), indent});
  joined_ += line;
}

std::string Session::answer_joined() {
  doubt_wrapping();
  if (auto printed = answer_command(trim_padding(joined_))) return std::move(*printed);
  const auto evaluate = source_ == Source::terminal ? evaluate_at_terminal : evaluate_in_script;
  return evaluate(calculator_, joined_,
                  [this](std::size_t offset, const std::string& cause) { warn(offset, cause); });
}

// A variable or a number that is spelt like a command comes first.
std::optional<std::string> Session::answer_command(std::string_view line) {
  const std::string_view word = line.starts_with('?') ? "?" : first_word(line);
  const bool help = word == "help" || word == "?";
  if (!help && word != "quit" && word != "exit") return std::nullopt;
  std::string_view topic = trim_padding(line.substr(word.size()));
  if (topic.starts_with('(') && topic.ends_with(')')) {
    topic = trim_padding(topic.substr(1, topic.size() - 2));
  } else if (topic.empty() && (calculator_.variables().contains(word) ||
                               is_all_digits(word, calculator_.base().value_or(10)))) {
    return std::nullopt;
  }
  if (topic.empty()) {
    has_quit_ = !help;
    return help ? reference() + kHelp : "";
  }
  if (!help || topic != first_word(topic)) return std::nullopt;
  if (const Function* const function = find_by_any_name(topic)) return describe(*function);
  throw Error(static_cast<std::size_t>(topic.data() - joined_.data()), no_such_function(topic));
}

// Mail and PDFs break a long number with no mark, and each part is then a line that makes sense.
void Session::doubt_wrapping() {
  constexpr std::size_t kLeastWrappedDigits = 30;
  const std::string_view line = trim_padding(joined_);
  const std::optional<Ending> before = std::exchange(ending_, std::nullopt);
  const std::string_view first = first_word(line);
  const bool wrapped = before && is_all_digits(first, before->base) &&
                       !calculator_.variables().contains(first) &&
                       looks_like_rest(line, before->line_size, before->is_whole_value);
  const bool goes_on = line_number_ > pieces_.size() && line.starts_with("+ ");
  if (wrapped || goes_on) {
    const std::string other = source_ == Source::terminal
                                  ? "the one before"
                                  : "line " + std::to_string(line_number_ - pieces_.size());
    warn(static_cast<std::size_t>(line.data() - joined_.data()),
         "this line was read by itself, but may continue " + other +
             "; to join them, end that one with a backslash");
  }

  // A line that a backslash continued was not wrapped by chance.
  const std::string_view last = last_word(line);
  if (last.size() < kLeastWrappedDigits || pieces_.size() > 1) return;
  if (line.find('#') != std::string_view::npos) return;
  const int base = wrapped && last == first ? before->base : base_of(last, calculator_.base());
  if (!is_all_digits(last.substr(2), base)) return;
  ending_ = {base, line.size(), last == line || line.find('=') != std::string_view::npos};
}

void Session::warn(std::size_t offset, const std::string& cause) const {
  std::fprintf(stderr, "%swarning: %s\n",
               source_ == Source::terminal ? "" : "bigmul: ", message(offset, cause).c_str());
}

std::string Session::message(std::size_t offset, const std::string& cause) const {
  const auto next = std::ranges::upper_bound(pieces_, offset, {}, &Piece::offset);
  const Piece& piece = next[-1];
  const std::size_t end = next == pieces_.end() ? joined_.size() : next->offset;
  const std::string_view line = std::string_view(joined_).substr(piece.offset, end - piece.offset);
  offset -= piece.offset;

  std::string place = source_ == Source::standard_input ? "standard input, " : "";
  if (source_ == Source::standard_input || source_ == Source::argument) {
    const auto later = static_cast<std::size_t>(pieces_.end() - next);
    place += "line " + std::to_string(line_number_ - later) + ", ";
  }
  const std::size_t column = piece.indent + count_characters(line.substr(0, offset)) + 1;
  return place + "column " + std::to_string(column) + ": " + cause + "\n" + point_at(line, offset);
}

}  // namespace bigmul::cli::calc
