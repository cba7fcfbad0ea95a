// Primes that fit a limb: a table of the small ones, trial division, and the sieve.
#pragma once

#include "natural/primes/sieve.hpp"
#include "natural/primes/small_primes.hpp"
