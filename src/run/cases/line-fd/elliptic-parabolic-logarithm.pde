# Problem 1 of Dew and Walsh, with the sign in the first equation corrected. Figures from the exact
# solution, verified symbolically. The start given for u1 is only a guess: the solver must make it satisfy the
# elliptic equation. At p = 1 that problem is singular.
title An elliptic equation beside a parabolic one
x in [0, 1]
t in [0, 1]
param p = 2 in [1, 4]

0 = u1_xx + exp(-2*u2)
u2_t = u2_xx + exp(-u1) + exp(-2*u2)

u1 = 1 at t = 0
u2 = log(x + p) at t = 0
u1_x = exp(-u1) at x = 0
u1 = log(1 + p + t) at x = 1
u2 = log(p + t) at x = 0
u2_x = exp(-u1) at x = 1
exact u1 = log(x + p + t)
exact u2 = log(x + p + t)

method fd adapt=off
mesh 40
stepper bdf tol=1e-8
output t = 0.1, 0.5

#> method is fd
#> errors.u1.max at all < 6e-5
#> errors.u2.max at all < 6e-5
