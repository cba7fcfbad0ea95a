// Long chains of products modulo one number, in whichever form makes them fastest.
#pragma once

#include <bigmul/integer.hpp>

#include <cstddef>
#include <memory>
#include <stdexcept>
#include <utility>

#include "runtime/scratch.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {

// An element is element_size() words whose meaning only its ring knows, and one residue may have
// several forms. A result may be an operand. Threads may share a ring.
class Ring {
 public:
  Ring(const Ring&) = delete;
  Ring& operator=(const Ring&) = delete;
  virtual ~Ring() = default;

  [[nodiscard]] const Integer& modulus() const { return modulus_; }
  [[nodiscard]] std::size_t element_size() const { return element_size_; }

  // To and from residues in [0, modulus()).
  virtual void enter(Limbs element, const Integer& residue) const = 0;
  [[nodiscard]] virtual Integer leave(ConstLimbs element) const = 0;

  // Faster when `a` and `b` are the same span.
  virtual void multiply(Limbs product, ConstLimbs a, ConstLimbs b) const = 0;

  // product += constant, where the first is fresh from multiply and the second from enter.
  virtual void add(Limbs product, ConstLimbs constant) const;

 protected:
  Ring(Integer modulus, std::size_t element_size)
      : modulus_(std::move(modulus)), element_size_(element_size) {}

 private:
  Integer modulus_;
  std::size_t element_size_;
};

inline void require_modulus(const Integer& m) {
  if (m.is_zero()) throw std::domain_error("the modulus is zero");
}

inline Integer positive_modulus(const Integer& m) {
  require_modulus(m);
  return abs(m);
}

// The fastest ring for a positive modulus.
std::unique_ptr<const Ring> make_ring(const Integer& modulus);

// Whether that is a BarrettRing.
bool suits_barrett(const Integer& modulus);

// Uninitialised elements of any kind of ring, for one scope.
class Elements {
 public:
  template <class AnyRing>
  Elements(const AnyRing& ring, std::size_t count)
      : size_(ring.element_size()), scratch_(count * size_) {}

  Limbs operator[](std::size_t index) const {
    return scratch_.limbs().subspan(index * size_, size_);
  }

 private:
  std::size_t size_;
  ScratchLimbs scratch_;
};

}  // namespace bigmul::detail
