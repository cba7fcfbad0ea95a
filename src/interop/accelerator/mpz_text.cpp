// The decimal conversions of GMP's mpz layer. Other bases stay with GMP.
#include <algorithm>
#include <cctype>
#include <cstdio>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

#include "interop/accelerator/gmp_integer.hpp"
#include "natural/radix.hpp"

namespace bigmul::detail::accelerator {
namespace {

// GMP prints in upper case for a negative base, which makes no difference here.
GmpSize printed_size(const Mpz* a, int base) { return base == 10 || base == -10 ? a->size() : 0; }

std::string to_decimal(const Mpz* a) { return to_digits(a->magnitude(), a->is_negative(), 10); }

// About how many limbs decimal text needs. Zero if it begins with a plus, which GMP refuses, or
// with the zero by which base 0 names another base. Text with white space, which GMP skips, goes
// back to it when Integer::parse throws.
GmpSize parsed_size(const char* text, int base) {
  constexpr GmpSize kDigitsInALimb = 19;
  if (base != 10 && base != 0) return 0;
  const std::string_view digits(text[0] == '-' ? text + 1 : text);
  const char least_first = base == 0 ? '1' : '0';
  if (digits.empty() || digits[0] < least_first || digits[0] > '9') return 0;
  return std::ssize(digits) / kDigitsInALimb;
}

int set_from_text(Mpz* result, const char* text, int base) {
  const auto ours = [](Mpz* z, const char* digits, int /*base*/) {
    store(z, Integer::parse(digits));
    return 0;
  };
  return take_over<"__gmpz_set_str">(Job::from_decimal, parsed_size(text, base), ours, result, text,
                                     base);
}

// The memory functions that the program has given to GMP.
template <class T>
struct HostAllocator {
  using value_type = T;

  HostAllocator() {
    void* const unwanted = nullptr;
    call_gmp<"__gmp_get_memory_functions">(&take, unwanted, &give_back);
  }

  [[nodiscard]] T* allocate(std::size_t count) const {
    return static_cast<T*>(call_host(take, count * sizeof(T)));
  }
  void deallocate(T* block, std::size_t count) const { give_back(block, count * sizeof(T)); }
  bool operator==(const HostAllocator&) const = default;

  void* (*take)(std::size_t) = nullptr;
  void (*give_back)(void*, std::size_t) = nullptr;
};

bool is_digit(int c, int radix) {
  const int lower = c | ('a' - 'A');
  return radix == 16 && lower >= 'a' ? lower <= 'f' : c >= '0' && c < '0' + std::min(radix, 10);
}

// Reads one numeral in base 10 or 0, and returns the bytes used, or zero if there is none. What has
// been read cannot be handed back to GMP, so from the first byte only the host's allocator may
// fail.
std::size_t read_numeral(Mpz* result, std::FILE* stream, int base) {
  std::basic_string<char, std::char_traits<char>, HostAllocator<char>> text;
  if (gmp_function<"__gmpz_set_str", int>() == nullptr) throw std::runtime_error("no mpz_set_str");

  std::size_t spaces = 0;
  int c = std::getc(stream);
  for (; std::isspace(c) != 0; c = std::getc(stream)) ++spaces;
  const auto accept = [&](bool wanted) {
    if (wanted) text.push_back(static_cast<char>(std::exchange(c, std::getc(stream))));
    return wanted;
  };
  accept(c == '-');
  if (!is_digit(c, 10)) return 0;
  int radix = 10;
  if (base == 0 && accept(c == '0')) {
    radix = accept(c == 'x' || c == 'X') ? 16 : accept(c == 'b' || c == 'B') ? 2 : 8;
  }
  while (accept(is_digit(c, radix))) continue;
  std::ungetc(c, stream);
  call_host(set_from_text, result, text.c_str(), base);
  return spaces + text.size();
}

}  // namespace

extern "C" {

// Without a buffer, the result is a block of exactly the text and its null character.
char* __gmpz_get_str(char* buffer, int base, const Mpz* a) {
  const auto ours = [](char* text, int /*base*/, const Mpz* x) {
    const std::string digits = to_decimal(x);
    if (text == nullptr) text = HostAllocator<char>().allocate(digits.size() + 1);
    std::copy_n(digits.c_str(), digits.size() + 1, text);
    return text;
  };
  return take_over<"__gmpz_get_str">(Job::to_decimal, printed_size(a, base), ours, buffer, base, a);
}

// Returns the bytes written, or zero after an error.
std::size_t __gmpz_out_str(std::FILE* stream, int base, const Mpz* a) {
  const auto ours = [](std::FILE* file, int /*base*/, const Mpz* x) {
    const std::string digits = to_decimal(x);
    if (file == nullptr) file = stdout;
    const std::size_t written = std::fwrite(digits.data(), 1, digits.size(), file);
    return std::ferror(file) != 0 ? 0 : written;
  };
  return take_over<"__gmpz_out_str">(Job::to_decimal, printed_size(a, base), ours, stream, base, a);
}

int __gmpz_set_str(Mpz* result, const char* text, int base) {
  return set_from_text(result, text, base);
}

int __gmpz_init_set_str(Mpz* result, const char* text, int base) {
  const auto ours = [](Mpz* z, const char* digits, int /*base*/) {
    const Integer value = Integer::parse(digits);
    call_gmp<"__gmpz_init">(z);
    store(z, value);
    return 0;
  };
  return take_over<"__gmpz_init_set_str">(Job::from_decimal, parsed_size(text, base), ours, result,
                                          text, base);
}

// The size is unknown until the text has been read, so only the conversion is chosen by it.
std::size_t __gmpz_inp_str(Mpz* result, std::FILE* stream, int base) {
  const auto ours = [](Mpz* z, std::FILE* file, int radix) {
    return read_numeral(z, file == nullptr ? stdin : file, radix);
  };
  const GmpSize size = base == 10 || base == 0 ? Mpz::kMaxSize : 0;
  return take_over<"__gmpz_inp_str">(Job::from_decimal, size, ours, result, stream, base);
}

}  // extern "C"

}  // namespace bigmul::detail::accelerator
