# Moore and Rangelova, Example 5.2, manufactured from its exact solution, at a looser tolerance than the
# paper's 1e-5. The error bound is the tolerance with a margin; the paper reports errors below the tolerance throughout.
title Travelling front, hp-adaptive in time
x in [0, 1]
t in [0, 0.8]

u_t + u_xxxx - u_xx + u = exact(u_t + u_xxxx - u_xx + u)

u = tanh(20*x) at t = 0
u = exact(u) on boundary
u_x = exact(u_x) on boundary
exact u = tanh(20*(x - t))

method hermite adapt=hp norm=h2
tol abs=1e-3 rel=0
output t = 0.2, 0.4, 0.6

#> method is hermite
#> errors.u.h2 at all < 1.5e-3
#> stats.remeshes >= 3
