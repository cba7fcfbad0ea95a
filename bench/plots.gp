# Draws time.svg, speedup.svg and fft_error.svg from multiply.csv and fft_error.csv, all in the
# current folder. The background is clear and the colours are mid-tones, to suit light and dark pages.
set terminal svg size 820,440 dynamic font "Helvetica,Arial,sans-serif,14"
set datafile separator comma
set datafile columnheaders

ink = "#7d8590"
set border 3 linecolor rgb ink
set tics nomirror out scale 0.5,0 textcolor rgb ink
set grid linetype 1 linewidth 0.5 linecolor rgb "#b07d8590"
set key outside right top Left reverse invert samplen 2.5 spacing 1.3 textcolor rgb ink
set title textcolor rgb ink
set ylabel textcolor rgb ink
set xlabel "limbs of 64 bits in each operand" textcolor rgb ink
set logscale xy
set format x "10^{%T}"
set autoscale xfix
set style data lines

# bigmul's own choice is bold, its forced algorithms thin, and the rivals dashed.
columns = "schoolbook karatsuba fft ntt gmp flint cpp_int automatic"
titles = "schoolbook Karatsuba FFT NTT GMP FLINT 'Boost cpp\\_int' bigmul"
set style line 1 linecolor rgb "#c9a000" linewidth 1.3
set style line 2 linecolor rgb "#2da44e" linewidth 1.3
set style line 3 linecolor rgb "#d66ba0" linewidth 1.3
set style line 4 linecolor rgb "#1fb0b8" linewidth 1.3
set style line 5 linecolor rgb ink linewidth 2 dashtype (6,3)
set style line 6 linecolor rgb "#e5642d" linewidth 2 dashtype (6,3)
set style line 7 linecolor rgb "#9a6fe0" linewidth 2 dashtype (2,3)
set style line 8 linecolor rgb "#2f81f7" linewidth 3.5

header = system("head -n 1 multiply.csv")
shown = ""
do for [i in "7 6 5 4 3 2 1 8"] {
  if (strstrt(header, word(columns, i + 0))) { shown = shown." ".i }
}

set output "time.svg"
set title "Time for one product, on one thread"
set ytics ("1 ns" 1e-9, "" 1e-8, "" 1e-7, "1 µs" 1e-6, "" 1e-5, "" 1e-4, "1 ms" 1e-3, "" 1e-2, \
           "" 1e-1, "1 s" 1, "10 s" 10)
plot for [i in shown] "multiply.csv" using "limbs":(column(word(columns, i + 0))) \
  linestyle i + 0 title word(titles, i + 0)

set output "speedup.svg"
set title "Speed relative to GMP, on one thread (higher is faster)"
unset logscale y
set yrange [0:*]
set ytics autofreq format "%g×"
plot for [i in shown] "multiply.csv" using "limbs":(column("gmp") / column(word(columns, i + 0))) \
  linestyle i + 0 title word(titles, i + 0)

set output "fft_error.svg"
set title "FFT rounding error, and the bound proven for each product"
set ylabel "distance of a coefficient from its integer"
set key noinvert
set logscale y
set yrange [*:1]
set ytics autofreq format "10^{%T}"
plot 15.0 / 16 linestyle 5 title "15/16, the limit", \
  "fft_error.csv" using "limbs":"bound" linestyle 8 linewidth 1.3 title "random: bound", \
  "" using "limbs":"observed" linestyle 8 title "random: observed", \
  "" using "limbs":"extreme_bound" linecolor rgb "#e5642d" linewidth 1.3 title "extreme: bound", \
  "" using "limbs":"extreme_observed" linecolor rgb "#e5642d" linewidth 3 \
    title "extreme: observed"
