#include "number_theory/search.hpp"

#include <string>
#include <utility>

namespace bigmul::detail {

void Search::report() {
  unreported_ticks_ = 0;
  if (options_.progress && !options_.progress(progress_)) stop(State::cancelled);
}

void Search::stop(State reason) {
  state_ = reason;
  throw SearchStopped(
      std::string(reason == State::cancelled ? "the search was cancelled"
                                             : "the search reached its limit of effort") +
      " (" + std::string(progress_.method) + ", " + std::to_string(progress_.bits) + " bits)");
}

MeteredRing::MeteredRing(std::unique_ptr<const Ring> ring, Search& search)
    : Ring(ring->modulus(), ring->element_size()),
      ring_(std::move(ring)),
      search_(search),
      ticks_(product_ticks(modulus())) {}

void MeteredRing::enter(Limbs element, const Integer& residue) const {
  ring_->enter(element, residue);
}

Integer MeteredRing::leave(ConstLimbs element) const { return ring_->leave(element); }

void MeteredRing::multiply(Limbs product, ConstLimbs a, ConstLimbs b) const {
  search_.spend(1, ticks_);
  ring_->multiply(product, a, b);
}

void MeteredRing::add(Limbs product, ConstLimbs constant) const { ring_->add(product, constant); }

}  // namespace bigmul::detail
