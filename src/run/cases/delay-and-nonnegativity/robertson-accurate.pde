# The problem of Gobbert, section 3, solved accurately over twelve decades of time, with no
# stepper named. Values: two independent integrators (Radau IIA and a BDF code) that agree to nine digits.
title Robertson's kinetics to t = 4e11
t in [0, 4e11]
unknown u, v, w

u_t = -0.04*u + 1e4*v*w
v_t = 0.04*u - 1e4*v*w - 3e7*v^2
w_t = 3e7*v^2

u = 1 at t = 0
v = 0 at t = 0
w = 0 at t = 0
keep u >= 0
keep v >= 0
keep w >= 0

tol abs=1e-14 rel=1e-6
output t = 0.4, 40, 4e5, 4e9
report ya = u
report yb = v
report mass = u + v + w

#> reports.ya at 0.4 = 0.9851721 within 5e-6
#> reports.yb at 0.4 = 3.386395e-5 within 0.01%
#> reports.ya at 40 = 0.7158271 within 5e-6
#> reports.ya at 4e5 = 4.938275e-3 within 0.01%
#> reports.ya at 4e9 = 5.208277e-7 within 0.01%
#> reports.ya = 5.208353e-9 within 0.05%
#> reports.mass = 1 within 1e-10
#> stats.steps <= 4000
