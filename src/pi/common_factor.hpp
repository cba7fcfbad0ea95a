// A factor that P, Q and T of a range of terms share (see splitting.hpp), found from the range's
// ends alone.
#pragma once

#include <bigmul/integer.hpp>

#include "pi/terms.hpp"

namespace bigmul::detail {

// It is odd, and has about 3 log2(range.size()) - 7 bits for each term. Meant for ranges of up to
// some thousands of terms: beyond that it is still a common factor, but stops growing as fast.
Integer common_factor(TermRange range);

}  // namespace bigmul::detail
