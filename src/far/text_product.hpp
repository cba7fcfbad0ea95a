// The job of multiplying two numbers in files, in their own base.
#pragma once

#include "far/job.hpp"
#include "far/text/number_file.hpp"
#include "far/text/writer.hpp"

namespace bigmul::detail {

FarReport multiply_sources(const TextSource& a, const TextSource& b, unsigned base,
                           const Site& site, TextTarget& target);

}  // namespace bigmul::detail
