// Integers on iostreams.
#include <bigmul/integer.hpp>

#include <istream>
#include <ostream>
#include <string>

#include "natural/radix.hpp"

namespace bigmul {
namespace {

using Flags = std::ios_base::fmtflags;
using Traits = std::istream::traits_type;

bool has(Flags flags, Flags flag) { return (flags & flag) == flag; }

int base_of(Flags flags) {
  const Flags field = flags & std::ios_base::basefield;
  if (field == std::ios_base::hex) return 16;
  return field == std::ios_base::oct ? 8 : 10;
}

// Reads the longest run of characters that could start an integer.
class Scanner {
 public:
  explicit Scanner(std::streambuf& source) : source_(source), next_(source.sgetc()) {}

  [[nodiscard]] bool at_end() const { return next_ == Traits::eof(); }

  bool skip(char character) {
    if (next_ != Traits::to_int_type(character)) return false;
    next_ = source_.snextc();
    return true;
  }

  void append_digits(std::string& digits, int base) {
    for (; !at_end() && detail::digit_value(Traits::to_char_type(next_)) < base;
         next_ = source_.snextc()) {
      digits += Traits::to_char_type(next_);
    }
  }

 private:
  std::streambuf& source_;
  Traits::int_type next_;
};

std::ios_base::iostate read(std::streambuf& source, Flags flags, Integer& value) {
  Scanner scanner(source);
  const bool negative = scanner.skip('-');
  if (!negative) scanner.skip('+');

  // With no base set, the prefix chooses, as it does for a built-in.
  const bool any_base = (flags & std::ios_base::basefield) == Flags{};
  int base = base_of(flags);
  std::string digits;
  if (scanner.skip('0')) {
    if ((any_base || base == 16) && (scanner.skip('x') || scanner.skip('X'))) {
      base = 16;
    } else {
      digits += '0';
      if (any_base) base = 8;
    }
  }
  scanner.append_digits(digits, base);

  const std::ios_base::iostate state =
      scanner.at_end() ? std::ios_base::eofbit : std::ios_base::goodbit;
  if (digits.empty()) return state | std::ios_base::failbit;
  value = Integer::parse(digits, base);
  if (negative) value.negate();
  return state;
}

}  // namespace

std::ostream& operator<<(std::ostream& stream, const Integer& value) {
  const Flags flags = stream.flags();
  const int base = base_of(flags);
  std::string text = value.to_string(base);
  if (!value.is_negative() && has(flags, std::ios_base::showpos)) text.insert(0, 1, '+');

  // Internal padding goes after the sign and any 0x, but before octal's 0.
  std::size_t head = text[0] == '-' || text[0] == '+' ? 1 : 0;
  if (has(flags, std::ios_base::showbase) && base != 10 && !value.is_zero()) {
    text.insert(head, base == 16 ? "0x" : "0");
    if (base == 16) head += 2;
  }
  if (has(flags, std::ios_base::uppercase)) {
    for (char& character : text) {
      if (character >= 'a') character = static_cast<char>(character - 'a' + 'A');
    }
  }
  if ((flags & std::ios_base::adjustfield) == std::ios_base::internal &&
      stream.width() > std::ssize(text)) {
    text.insert(head, static_cast<std::size_t>(stream.width()) - text.size(), stream.fill());
  }
  return stream << text;
}

std::istream& operator>>(std::istream& stream, Integer& value) {
  const std::istream::sentry ready(stream);
  if (!ready) return stream;
  std::ios_base::iostate state = std::ios_base::badbit;
  try {
    state = read(*stream.rdbuf(), stream.flags(), value);
  } catch (const std::exception&) {
    // As in the standard extractors, a failure sets badbit, and passes on only if that is asked
    // for.
    if ((stream.exceptions() & std::ios_base::badbit) != 0) {
      try {
        stream.setstate(state);
      } catch (const std::ios_base::failure&) {  // the first exception says more
      }
      throw;
    }
  }
  stream.setstate(state);
  return stream;
}

}  // namespace bigmul
