/* Marks the symbols that a shared build of bigmul exports. Valid C and C++. */
#pragma once

#define BIGMUL_API __attribute__((visibility("default")))
