# group: Applications / Biology
title Keller-Segel: cells gather

x in [0, 10]
t in [0, 12]
param chi = 4 in [0.5, 6]

n_t = (n_x - chi*n*c_x)_x
c_t = c_xx + n - c

n = 1 + 0.1*cos(0.4*pi*x) at t = 0
c = 1 at t = 0
n_x = 0 on boundary
c_x = 0 on boundary

tol 1e-3
report cells = integral(n)

note Cells $n$ crawl up the gradient of a signal $c$ that they give off themselves. Ripples grow into heaps, while the number of cells stays.
note Below $\chi \approx 1.1$ the cells stay evenly spread.
