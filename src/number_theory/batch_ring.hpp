// The same arithmetic on several residues at once, modulo one odd number.
#pragma once

#include <bigmul/integer.hpp>

#include <cstddef>
#include <memory>
#include <utility>

#include "runtime/types.hpp"

namespace bigmul::detail {

// An element is element_size() words that hold a residue for each lane. A result may be an operand.
// A sum or difference may only be multiplied, and not added to again. Threads may share a ring.
class BatchRing {
 public:
  BatchRing(const BatchRing&) = delete;
  BatchRing& operator=(const BatchRing&) = delete;
  virtual ~BatchRing() = default;

  [[nodiscard]] const Integer& modulus() const { return modulus_; }
  [[nodiscard]] std::size_t lanes() const { return lanes_; }
  [[nodiscard]] std::size_t element_size() const { return element_size_; }

  // From a value that is not negative, and to a residue.
  virtual void enter(Limbs element, std::size_t lane, const Integer& value) const = 0;
  [[nodiscard]] virtual Integer leave(ConstLimbs element, std::size_t lane) const = 0;

  // Faster when `a` and `b` are the same span.
  virtual void multiply(Limbs product, ConstLimbs a, ConstLimbs b) const = 0;
  virtual void add(Limbs sum, ConstLimbs a, ConstLimbs b) const = 0;
  virtual void subtract(Limbs difference, ConstLimbs a, ConstLimbs b) const = 0;

  // The first gcd of a lane and the modulus that is a proper divisor. If there is none, it is the
  // modulus when every lane is zero, and otherwise 1.
  [[nodiscard]] Integer common_divisor(ConstLimbs element) const;

 protected:
  BatchRing(Integer modulus, std::size_t lanes, std::size_t element_size)
      : modulus_(std::move(modulus)), lanes_(lanes), element_size_(element_size) {}

 private:
  Integer modulus_;
  std::size_t lanes_;
  std::size_t element_size_;
};

// The fastest for an odd modulus above 1. It has one lane where vectors would not pay.
std::unique_ptr<const BatchRing> make_batch_ring(const Integer& modulus);

}  // namespace bigmul::detail
