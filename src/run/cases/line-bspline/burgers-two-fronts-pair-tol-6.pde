# Problem 1 of Wang's thesis, solved as in the thesis: degrees 6 and 7 side by side (its KCOL = 5).
# Figures: the exact solution, verified symbolically; the bound is 10 times the tolerance. Tables 5.1 and 5.5 have
# an error of 5.96e-7, 2230 steps and 74 remeshes. The work limits are about three times those counts.
title Burgers' equation: two fronts, two-solution estimate
x in [0, 1]
t in [0, 1]
param eps = 1e-3 in [1e-4, 1e-1] log

# Taking out the least exponent m prevents overflow; it cancels in the quotient.
let A = 0.05*(x - 0.5 + 4.95*t)/eps
let B = 0.25*(x - 0.5 + 0.75*t)/eps
let C = 0.5*(x - 0.375)/eps
let m = min(A, min(B, C))
let fronts = (0.1*exp(m - A) + 0.5*exp(m - B) + exp(m - C))/(exp(m - A) + exp(m - B) + exp(m - C))

u_t = eps*u_xx - u*u_x

u = fronts at t = 0
u = fronts on boundary

exact u = fronts
output t = 0.2, 0.5
tol 1e-6
method bspline degree=6 estimate=pair
mesh 10

#> errors.u.l2 at all < 1e-5
#> estimate < 2e-6
#> elements <= 45
#> stats.steps <= 6000
#> stats.remeshes <= 250
