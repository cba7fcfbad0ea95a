// Textbook RSA: key generation, encryption, and decryption with and without the Chinese remainder
// theorem. It has no padding and is not constant-time, so it protects nothing.
#include <bigmul/bigmul.hpp>
#include <cstdint>
#include <iostream>
#include <span>
#include <string_view>

using bigmul::Integer;

struct PublicKey {
  Integer n;
  Integer e;
};

struct PrivateKey {
  Integer p;
  Integer q;
  Integer d;
  Integer d_p;        // d modulo p - 1
  Integer d_q;        // d modulo q - 1
  Integer q_inverse;  // modulo p
};

struct KeyPair {
  PublicKey open;
  PrivateKey secret;
};

KeyPair generate_keys(std::uint64_t bits) {
  const Integer e = 65537;
  for (;;) {
    const Integer p = bigmul::random_prime(bits / 2);
    const Integer q = bigmul::random_prime(bits / 2);
    const Integer n = p * q;
    const auto d = bigmul::invert_mod(e, bigmul::lcm(p - 1, q - 1));
    if (p == q || n.bit_length() != bits || !d) continue;
    return {{n, e}, {p, q, *d, *d % (p - 1), *d % (q - 1), *bigmul::invert_mod(q, p)}};
  }
}

Integer encipher(const Integer& message, const PublicKey& key) {
  return bigmul::pow_mod(message, key.e, key.n);
}

// Two powers of half the size, joined by Garner's formula.
Integer decipher(const Integer& ciphertext, const PrivateKey& key) {
  const Integer modulo_p = bigmul::pow_mod(ciphertext, key.d_p, key.p);
  const Integer modulo_q = bigmul::pow_mod(ciphertext, key.d_q, key.q);
  return modulo_q + key.q * bigmul::mod(key.q_inverse * (modulo_p - modulo_q), key.p);
}

int main() {
  const auto [open, secret] = generate_keys(2048);
  const std::string_view text = "Attack at dawn";
  const Integer message = Integer::from_bytes(std::as_bytes(std::span(text)), std::endian::big);

  const Integer ciphertext = encipher(message, open);
  const Integer plainly = bigmul::pow_mod(ciphertext, secret.d, open.n);
  const Integer by_remainders = decipher(ciphertext, secret);

  std::cout << std::hex << "n          " << open.n << "\nciphertext " << ciphertext
            << "\ndecrypted  ";
  for (const std::byte byte : by_remainders.to_bytes(std::endian::big))
    std::cout << static_cast<char>(byte);
  std::cout << '\n';
  return plainly == message && by_remainders == message ? 0 : 1;
}
