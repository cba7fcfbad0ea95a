// Arithmetic on one or two limbs: pairs, prepared divisors, logarithms and Montgomery's reduction.
#pragma once

#include "natural/word/limb_divisor.hpp"
#include "natural/word/limb_pair.hpp"
#include "natural/word/logarithm.hpp"
#include "natural/word/odd_modulus.hpp"
