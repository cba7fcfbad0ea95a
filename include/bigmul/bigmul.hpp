// Every bigmul header that needs only the standard library, except <bigmul/fixed.hpp>.
#pragma once

#include <bigmul/combinatorics.hpp>
#include <bigmul/factor.hpp>
#include <bigmul/far.hpp>
#include <bigmul/format.hpp>
#include <bigmul/fourier.hpp>
#include <bigmul/integer.hpp>
#include <bigmul/limbs.hpp>
#include <bigmul/message.hpp>
#include <bigmul/number_theory.hpp>
#include <bigmul/pi.hpp>
#include <bigmul/polynomial.hpp>
#include <bigmul/random.hpp>
#include <bigmul/runtime.hpp>
#include <bigmul/text.hpp>
