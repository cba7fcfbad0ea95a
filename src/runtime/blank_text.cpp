// Before C++23 a string can only be filled by one thread, so this file is built as C++23 if the
// compiler has it.
#include "runtime/blank_text.hpp"

#include <algorithm>
#include <new>

#include "runtime/pieces.hpp"
#include "runtime/scratch.hpp"

namespace bigmul::detail {

std::string blank_text(std::size_t size) {
  constexpr std::size_t kLongBytes = std::size_t{1} << 20;
  std::string text;
  if (size >= kLongBytes) {
    text.reserve(size);
    prefer_huge_pages(text.data(), size);
#ifdef __cpp_lib_string_resize_and_overwrite
    text.resize_and_overwrite(size, [size](char* data, std::size_t /*room*/) -> std::size_t {
      const Pieces pieces(size, kLongBytes);
      try {
        pieces.for_each([&](std::size_t i) {
          std::fill(data + pieces.begin(i), data + pieces.begin(i + 1), '0');
        });
      } catch (const std::bad_alloc&) {  // which may not pass through the string
        return 0;
      }
      return size;
    });
#endif
  }
  text.resize(size, '0');
  return text;
}

}  // namespace bigmul::detail
