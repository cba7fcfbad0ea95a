// What stands around a number in a file: a label before it, and the punctuation of source code.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace bigmul::cli {

// Both are parts of the text.
struct Entry {
  std::string_view label;  // with its '=' or ':'; empty if there is none
  std::string_view value;  // all up to the next label, without quotes and the like
};

// The entries of a text, at least one. Headings such as "Public-Key: (2048 bit)" are left out. A
// text that does not begin with a label is one entry, and only its ends are looked at.
std::vector<Entry> split_entries(std::string_view text);

// The letters and digits of a label, before any remark in brackets: what is typed to pick it.
std::string label_key(std::string_view label);

}  // namespace bigmul::cli
