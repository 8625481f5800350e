# Problem 2 of Wang's thesis (front speed 1/2) at a tight tolerance, with the lower-order interpolant as estimate.
# Figures: the exact solution, verified symbolically; the bound is 10 times the tolerance.
# Fortran BACOLI has an error of 8.0e-10 after 6353 steps and 124 remeshes, and ends on 32 intervals.
title Burgers' equation: one front, eight digits
x in [0, 1]
t in [0, 1]
param eps = 1e-3 in [1e-4, 1e-1] log
let wave = 0.5 - 0.5*tanh((x - 0.5*t - 0.25)/(4*eps))

u_t = eps*u_xx - u*u_x

u = wave at t = 0
u = wave on boundary

exact u = wave
output t = 0.5
report centre = u(0.75, t)
tol 1e-8
method bspline degree=6 estimate=loi

#> errors.u.l2 at all < 1e-7
#> reports.centre at 1 = 0.5 within 2e-6
#> elements <= 90
#> stats.steps <= 18000
#> stats.remeshes <= 450
