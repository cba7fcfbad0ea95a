// What a field offers the NTT: lazy arithmetic modulo one prime p, a residue to a lane.
//
// A residue is any integer of its class. Its *size* is its distance from the centre of its form, in
// multiples of p. Residues add and subtract as plain vectors, and sizes add. The operations are:
//
//   lift(x)                   from the centred form to the lifted
//   multiply<Form>(x, w)      x w, of size 1, from a lifted x of size at most 8
//   reduce<Form>(x)           x, of size 1, from a lifted x of size at most 8
//   butterfly(x, y, w)        x + y w and x - y w, lifted, each 1 larger than x; y as for multiply
//   canonical(x)              x in [0, p), from a positive x of size 1
//   from_words, to_words      between integers in [0, 2^48) and residues; those may be multiplied
//   split_factor(x)           the integer x, below 2^kSplitBits, as a factor for add_product
//   add_product(sum, x, y)    adds the whole product, split in halves at bit kSplitBits
//   reduce_sum(sum)           a sum of up to 7 products of positive residues of size 1; centred and
//                             of size 2. A field with kDividesSums divides it by 2^52. A product
//                             with one factor doubled counts as two.
//   high_half, low_half       those halves as signed integers, the low one shifted down exactly
//   has_size(x, form, size)   whether x is within that size, for assertions
//
// A Twiddle is a residue made ready to multiply by. A Root is the running form of one: root_from,
// next_root and twiddle convert and step them. A field has kLongProducts if a processor cannot see
// past two of its products in a row to find other work.
#pragma once

namespace bigmul::detail {

// Where a form has its centre in a field that can multiply only non-negative numbers, in multiples
// of p. A signed field keeps all three at zero.
enum class Form { centred = 0, positive = 1, lifted = 8 };

}  // namespace bigmul::detail
