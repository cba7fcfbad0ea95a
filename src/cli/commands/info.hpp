// `bigmul info`: the version, the kernel set and the limits.
#pragma once

namespace bigmul::cli {

void run_info();

}  // namespace bigmul::cli
