// std::format for Integer, where the standard library has it.
#pragma once

#include <bigmul/integer.hpp>
#include <version>

// libc++ has std::format from version 16, but announces it only from 19.
#if defined(__cpp_lib_format) || _LIBCPP_VERSION >= 170000 || \
    (_LIBCPP_VERSION >= 160000 && !defined(_LIBCPP_HAS_NO_INCOMPLETE_FORMAT))
#define BIGMUL_HAS_FORMAT 1

#include <algorithm>
#include <bit>
#include <cstddef>
#include <format>
#include <string>
#include <string_view>

// Takes [[fill]align][sign][#][0][width][b|B|d|o|x|X], which mean what they do for a built-in.
template <>
struct std::formatter<bigmul::Integer> {
 public:
  constexpr auto parse(std::format_parse_context& context) {
    std::string_view rest(context.begin(), context.end());
    parse_alignment(rest);
    sign_ = take(rest, "+- ");
    prefixed_ = take(rest, "#") != 0;
    zero_padded_ = take(rest, "0") != 0 && align_ == 0;
    parse_width(rest, context);
    type_ = take(rest, "bBdoxX");
    if (!rest.starts_with('}') && !rest.empty()) {
      throw std::format_error("an Integer's format is [[fill]align][sign][#][0][width][bBdoxX]");
    }
    return context.end() - std::ssize(rest);
  }

  template <class Context>
  auto format(const bigmul::Integer& value, Context& context) const {
    std::string digits = value.to_string(base());
    std::string head;
    if (value.is_negative()) {
      head = "-";
      digits.erase(0, 1);
    } else if (sign_ == '+' || sign_ == ' ') {
      head = sign_;
    }
    if (prefixed_ && base() == 8 && !value.is_zero()) head += '0';
    if (prefixed_ && (base() == 2 || base() == 16)) head += {'0', type_};
    if (type_ == 'X') {
      for (char& digit : digits)
        digit = digit >= 'a' ? static_cast<char>(digit - 'a' + 'A') : digit;
    }

    const std::size_t length = head.size() + digits.size();
    const std::size_t padding = std::max(width(context), length) - length;
    std::size_t before = padding;
    if (align_ == '<' || zero_padded_) before = 0;
    if (align_ == '^') before = padding / 2;
    auto out = std::ranges::copy(head, fill(context.out(), before)).out;
    if (zero_padded_) return std::ranges::copy(digits, std::fill_n(out, padding, '0')).out;
    return fill(std::ranges::copy(digits, out).out, padding - before);
  }

 private:
  // Consumes and returns the next character if it is one of the choices, and otherwise returns 0.
  static constexpr char take(std::string_view& rest, std::string_view choices) {
    if (rest.empty() || choices.find(rest[0]) == std::string_view::npos) return 0;
    const char taken = rest[0];
    rest.remove_prefix(1);
    return taken;
  }

  static constexpr std::size_t take_number(std::string_view& rest) {
    std::size_t number = 0;
    while (const char digit = take(rest, "0123456789")) {
      number = 10 * number + static_cast<std::size_t>(digit - '0');
      if (number > bigmul::Integer::kMaxBits) throw std::format_error("the width is too large");
    }
    return number;
  }

  constexpr void parse_alignment(std::string_view& rest) {
    if (rest.empty() || rest[0] == '{' || rest[0] == '}') return;
    // The fill is one code point, whose first byte gives its length in UTF-8.
    const int bytes = std::max(1, std::countl_one(static_cast<unsigned char>(rest[0])));
    const std::string_view candidate = rest.substr(0, static_cast<std::size_t>(bytes));
    std::string_view after = rest.substr(candidate.size());
    align_ = take(after, "<^>");
    if (align_ != 0) {
      fill_ = candidate;
      rest = after;
    } else {
      align_ = take(rest, "<^>");
    }
  }

  constexpr void parse_width(std::string_view& rest, std::format_parse_context& context) {
    width_is_argument_ = take(rest, "{") != 0;
    if (width_is_argument_ && rest.starts_with('}')) {
      width_ = context.next_arg_id();
    } else {
      width_ = take_number(rest);
      if (width_is_argument_) context.check_arg_id(width_);
    }
    if (width_is_argument_ && take(rest, "}") == 0) {
      throw std::format_error("the width's argument has no closing brace");
    }
  }

  template <class Context>
  std::size_t width(Context& context) const {
    if (!width_is_argument_) return width_;
    const auto read = []<class T>(T argument) -> std::size_t {
      if constexpr (std::is_integral_v<T> && sizeof(T) >= sizeof(int)) {
        if (std::cmp_greater_equal(argument, 0)) return static_cast<std::size_t>(argument);
      }
      throw std::format_error("the width's argument is negative or not an integer");
    };
#if __cpp_lib_format >= 202306L
    return context.arg(width_).visit(read);
#else
    return std::visit_format_arg(read, context.arg(width_));
#endif
  }

  [[nodiscard]] int base() const {
    if (type_ == 'b' || type_ == 'B') return 2;
    if (type_ == 'x' || type_ == 'X') return 16;
    return type_ == 'o' ? 8 : 10;
  }

  template <class Out>
  Out fill(Out out, std::size_t count) const {
    for (; count != 0; --count) out = std::ranges::copy(fill_, out).out;
    return out;
  }

  std::string_view fill_ = " ";
  std::size_t width_ = 0;  // or the index of the argument that holds it
  bool width_is_argument_ = false;
  bool prefixed_ = false;
  bool zero_padded_ = false;
  char align_ = 0;
  char sign_ = 0;
  char type_ = 0;
};

#endif
