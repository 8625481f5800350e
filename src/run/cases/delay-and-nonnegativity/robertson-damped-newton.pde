# Gobbert, section 3, with the settings it prefers (Table 3.4 (a): 129 steps, mass error
# 6e-15 by damping and 2e-3 by clipping). The mass is exactly 1. The value at t = 40 is from two independent
# integrators that agree to 1e-10. At these tolerances an unguarded run may blow up to 1e8.
title Robertson's kinetics at loose tolerances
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

stepper ndf rel=1e-3 abs=1e-6 errortest=vector jacobian=fresh nonnegative=damp
output t = 40, 4e5
report ya = u
report yc = w
report lowest = min(u, min(v, w))
report mass = u + v + w

#> reports.ya at 40 = 0.71583 within 3e-3
#> reports.yc = 1 within 1e-3
#> reports.lowest at all >= 0
#> reports.mass = 1 within 1e-8
#> stats.steps <= 220
