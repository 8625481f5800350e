# Problem 1 of Wang's thesis with the thinner fronts, at the default tolerance 1e-4 and with no method line.
# Figures: the exact solution, verified symbolically; the bound is 10 times the tolerance. Tables 5.2 and 5.6 have
# errors from 8.1e-5 to 5.5e-4, 8800 to 13248 steps and 275 to 779 remeshes, depending on the degree.
# The work limits are for a single pass, hence `verify off`.
title Burgers' equation: two thin fronts merge
x in [0, 1]
t in [0, 1]
param eps = 1e-4 in [1e-4, 1e-1] log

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
verify off

#> method is bspline
#> errors.u.l2 at all < 1e-3
#> elements <= 60
#> stats.steps <= 30000
#> stats.remeshes <= 2500
