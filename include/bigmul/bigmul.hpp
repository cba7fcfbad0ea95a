// Every bigmul header that needs only the standard library.
#pragma once

#include <bigmul/integer.hpp>
#include <bigmul/limbs.hpp>
#include <bigmul/runtime.hpp>
