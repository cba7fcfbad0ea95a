// Diffie-Hellman key agreement in a subgroup of prime order q modulo a prime p. It has no
// authentication and is not constant-time, so it protects nothing.
#include <bigmul/bigmul.hpp>
#include <cstdint>
#include <iostream>
#include <random>
#include <stdexcept>

using bigmul::Integer;

struct Group {
  bigmul::Modulus p;
  Integer q;
  Integer generator;
};

// Finds a prime p = k q + 1. Any k-th power other than 1 then has order q.
Group generate_group(std::uint64_t p_bits, std::uint64_t q_bits) {
  std::mt19937_64 random(std::random_device{}());  // the group is public
  const Integer q = bigmul::random_prime(random, q_bits);
  const Integer least = Integer(1) << (p_bits - 1);
  Integer k = 2 * (bigmul::random_between(random, least, least * 3 / 2) / (2 * q) + 1);
  while (!bigmul::is_probable_prime(k * q + 1)) k += 2;
  const bigmul::Modulus p(k * q + 1);
  for (Integer base = 2;; ++base) {
    const Integer generator = p.pow(base, k);
    if (generator != 1) return {p, q, generator};
  }
}

class Party {
 public:
  explicit Party(const Group& group) : group_(group) {
    std::random_device entropy;
    secret_ = bigmul::random_between(entropy, 1, group.q - 1);
  }

  [[nodiscard]] Integer public_value() const { return group_.p.pow(group_.generator, secret_); }

  // A value of small order would reveal part of the secret.
  [[nodiscard]] Integer shared_key(const Integer& theirs) const {
    if (theirs < 2 || theirs >= group_.p.value() || group_.p.pow(theirs, group_.q) != 1) {
      throw std::invalid_argument("the other party's value does not generate the subgroup");
    }
    return group_.p.pow(theirs, secret_);
  }

 private:
  Group group_;
  Integer secret_;
};

int main() {
  const Group group = generate_group(1024, 160);
  const Party alice(group);
  const Party bob(group);
  const Integer alices_key = alice.shared_key(bob.public_value());
  const Integer bobs_key = bob.shared_key(alice.public_value());

  std::cout << std::hex << "p           " << group.p.value() << "\nAlice's key " << alices_key
            << "\nBob's key   " << bobs_key << '\n';
  return alices_key == bobs_key ? 0 : 1;
}
