# The example of the NAG manual for d03pp and Example 4 of the NAG manual on parabolic equations. Figures from the exact
# solution, verified to 40 digits (both texts print A, B and C 1000 times too large). The printed run is off by up to
# 0.0245; 61 points that never move are off by 0.017 at t = 0.2 and 0.056 at t = 1.
title Burgers' equation: two fronts merge on 61 moving points
x in [0, 1]
t in [0, 1]
param eps = 0.005 in [0.002, 0.1] log
let A = 0.05*(x - 0.5 + 4.95*t)/eps
let B = 0.25*(x - 0.5 + 0.75*t)/eps
let C = 0.5*(x - 0.375)/eps

u_t = -u*u_x + eps*u_xx

exact u = (0.1*exp(-A) + 0.5*exp(-B) + exp(-C))/(exp(-A) + exp(-B) + exp(-C))
u = exact(u) at t = 0
u = exact(u) on boundary

let curvature = sqrt(abs(u_xx))
method fd grow=off monitor=curvature every=3 ratio=1.5 share=2
mesh 60
stepper bdf tol=5e-5
output t = 0.2, 0.4, 0.6, 0.8
report probe = u(0.9, t)

#> method is fd
#> errors.u.max at 0.2 < 0.01
#> errors.u.max at all < 0.03
#> reports.probe at 1 = 0.7567 within 0.025
#> dofs at all <= 61
#> stats.remeshes >= 10
