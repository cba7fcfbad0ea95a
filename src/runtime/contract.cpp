#include "runtime/contract.hpp"

#include <stdexcept>
#include <string>

namespace bigmul::detail {

void reject_overlap() { throw std::invalid_argument("the product overlaps an operand"); }

void reject_size(std::size_t product_size, std::size_t needed_size) {
  throw std::invalid_argument("the product has " + std::to_string(product_size) +
                              " limbs, but its operands have " + std::to_string(needed_size));
}

}  // namespace bigmul::detail
