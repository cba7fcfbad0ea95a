// bigmul::boost_int and boost_rational, which stand in for Boost.Multiprecision's cpp_int and
// cpp_rational. They need Boost 1.74 or later.
//
// boost_int follows cpp_int wherever that differs from Integer: in its exceptions, its strings, and
// its single bits, which are those of the magnitude. Where Boost's versions differ among
// themselves, it borrows the answer from cpp_int rather than testing a version number.
#pragma once

#include <bigmul/detail/boost_backend.hpp>
#include <bigmul/detail/boost_operations.hpp>
#include <boost/multiprecision/cpp_int.hpp>
#include <cstddef>
#include <limits>

namespace bigmul {

// There are no expression templates, so `auto` is safe. Every form of cpp_int converts to it. It
// converts explicitly to those and from Integer, and x.backend().value() is its Integer.
using boost_int = boost::multiprecision::number<backends::IntegerBackend>;

// Boost's own fractions, on boost_int. It converts explicitly to and from cpp_rational.
using boost_rational = boost::multiprecision::number<backends::RationalBackend>;

}  // namespace bigmul

// Boost defines these two for cpp_int alone.
namespace boost::multiprecision {

template <expression_template_option kTemplates, class Iterator>
number<bigmul::backends::IntegerBackend, kTemplates>& import_bits(
    number<bigmul::backends::IntegerBackend, kTemplates>& value, Iterator first, Iterator last,
    unsigned chunk_bits = 0, bool most_significant_first = true) {
  cpp_int imported;
  if (first != last) import_bits(imported, first, last, chunk_bits, most_significant_first);
  return value.assign(imported);
}

template <expression_template_option kTemplates, class Iterator>
Iterator export_bits(const number<bigmul::backends::IntegerBackend, kTemplates>& value,
                     Iterator out, unsigned chunk_bits, bool most_significant_first = true) {
  return export_bits(cpp_int(value), out, chunk_bits, most_significant_first);
}

}  // namespace boost::multiprecision

// As for any unbounded type, the functions have nothing to report but zero.
template <boost::multiprecision::expression_template_option kTemplates>
class std::numeric_limits<
    boost::multiprecision::number<bigmul::backends::IntegerBackend, kTemplates>>
    : public std::numeric_limits<boost::multiprecision::cpp_int> {
  using Number = boost::multiprecision::number<bigmul::backends::IntegerBackend, kTemplates>;

 public:
  static Number min() { return {}; }
  static Number max() { return {}; }
  static Number lowest() { return {}; }
  static Number epsilon() { return {}; }
  static Number round_error() { return {}; }
  static Number infinity() { return {}; }
  static Number quiet_NaN() { return {}; }
  static Number signaling_NaN() { return {}; }
  static Number denorm_min() { return {}; }
};
