# Problem 2 of Wang's thesis with the superconvergent interpolant as estimate. The front moves at speed 1/2;
# the speed 1 printed in section 5.1.2 is wrong. Figures: the exact solution, verified symbolically; the bound is
# 10 times the tolerance. Fortran BACOLI takes 1148 steps and 56 remeshes and ends on 15 intervals.
title Burgers' equation: one front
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
tol 1e-4
method bspline degree=6 estimate=sci

#> errors.u.l2 at all < 1e-3
#> reports.centre at 1 = 0.5 within 0.015
#> elements <= 45
#> stats.steps <= 3500
#> stats.remeshes <= 250
