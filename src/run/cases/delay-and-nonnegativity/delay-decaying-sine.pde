# Lubo and Duressa, Example 6.2, N = 20, m = 200, with the history its exact solution needs (checked
# symbolically). The paper's tables belong to another problem and are not used. The figures are those of the scheme on
# this grid, computed independently: sin(x) is an eigenvector of its matrices, which leaves a scalar recurrence.
title Delayed decay, linear elements and Crank-Nicolson
x in [0, pi]
t in [0, 1]
param tau = 0.5 in [0.1, 2]

u_t = u_xx + u - exp(-tau)*u(x, t - tau)

u = exp(-t)*sin(x) for t <= 0
u = 0 on boundary
exact u = exp(-t)*sin(x)

method fem adapt=off
stepper crank-nicolson dt=0.0025
mesh 20
output t = 0.5
report mid = u(pi/2, t)

#> method is fem
#> reports.mid at 0.5 = 0.605721 within 1e-5
#> reports.mid at 1 = 0.366713 within 1e-5
#> errors.u.l2 = 2.4434e-3 within 1%
#> stats.steps <= 402
