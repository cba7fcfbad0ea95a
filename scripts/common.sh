# What the scripts share: where things are, what each needs installed, and how to install it.
# shellcheck shell=bash disable=SC2034

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cores=$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)

program_packages=(g++ cmake ninja-build libtbb-dev libcli11-dev libedit-dev)
test_packages=("${program_packages[@]}" libgtest-dev libgmp-dev libboost-dev)
bench_packages=("${program_packages[@]}" libbenchmark-dev libgmp-dev libboost-dev
  libfftw3-dev libntl-dev)
mpi_packages=(libopenmpi-dev openmpi-bin)

# For Open MPI on this machine alone: any number of ranks, and no traffic but on loopback.
local_mpi_options=(--oversubscribe --mca btl_tcp_if_include lo --mca oob_tcp_if_include lo)
((EUID != 0)) || local_mpi_options+=(--allow-run-as-root)

# For each Debian package: the command or <header> that shows it is here, however it was installed,
# and its name elsewhere.
known_packages="
g++              ${CXX:-c++}                          a C++20 compiler (GCC 12 or later, or Clang)
cmake            cmake                                CMake 3.25 or later
ninja-build      ninja                                Ninja
libtbb-dev       <oneapi/tbb/version.h>               oneTBB
libcli11-dev     <CLI/App.hpp>                        CLI11
libedit-dev      <histedit.h>                         libedit
libgtest-dev     <gtest/gtest.h>                      GoogleTest
libgmp-dev       <gmp.h>                              GMP
libboost-dev     <boost/multiprecision/cpp_int.hpp>   the Boost headers
libbenchmark-dev <benchmark/benchmark.h>              Google Benchmark
libfftw3-dev     <fftw3.h>                            FFTW 3
libntl-dev       <NTL/lzz_pX.h>                       NTL
libopenmpi-dev   mpicxx                               the MPI headers
openmpi-bin      mpirun                               Open MPI
gnuplot-nox      gnuplot                              gnuplot
clang-format     clang-format                         clang-format 14
clang-tidy       clang-tidy                           clang-tidy 14
gappa            gappa                                Gappa
binutils         objdump                              GNU Binutils
python3          python3                              Python 3
git              git                                  Git
pkgconf          pkg-config                           pkg-config
dpkg-dev         dpkg-shlibdeps                       dpkg-shlibdeps
file             file                                 file
"

is_present() {
  if [[ $1 == '<'* ]]; then
    printf '#if !__has_include(%s)\n#error\n#endif\n' "$1" | ${CXX:-c++} -E -x c++ -
  else
    command -v "$1"
  fi >/dev/null 2>&1
}

# require PACKAGE...: says which are missing, and installs them where there is apt. Elsewhere it
# only names them, since CMake may yet find a library that is off the compiler's search path.
# A package that the table above lacks is looked up with dpkg.
require() {
  local package evidence name missing=() names=()
  for package; do
    [[ " ${missing[*]-} " != *" $package "* ]] || continue
    read -r _ evidence name < <(grep "^$package " <<<"$known_packages" || echo)
    if [[ -n $evidence ]]; then
      is_present "$evidence" && continue
    elif [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]]; then
      continue
    fi
    missing+=("$package")
    names+=("${name:-$package}")
  done
  ((${#missing[@]} > 0)) || return 0

  if ! is_present apt-get || ! is_present dpkg; then
    echo "These seem to be missing. Please install them with your package manager:"
    printf '  %s\n' "${names[@]}"
    is_present cmake
    return
  fi
  echo "Missing Debian packages: ${missing[*]}"
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq)
  if ((EUID != 0)); then
    is_present sudo || { echo "As root, run: apt-get install ${missing[*]}"; return 1; }
    apt=(sudo "${apt[@]}")
  fi
  # apt would refuse to run beside itself, and CI's steps run side by side.
  apt=(flock "$root/scripts" "${apt[@]}")
  echo "Installing them with apt-get."
  "${apt[@]}" update || echo "Could not update the package lists; trying those already here."
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}"
} >&2 </dev/null

# quietly COMMAND...: shows the command's output, on standard error, only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1 </dev/null) || { echo "$output" >&2; return 1; }
}
