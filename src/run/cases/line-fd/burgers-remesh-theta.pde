# Example 8 of the NAG manual on parabolic equations (no table is printed): Theta stepper, default monitor, 121 moving points.
# Figures from the exact solution, verified to 40 digits. Left uniform, these points end with errors of 0.016 (largest)
# and 2.4e-3 (L2).
title Burgers' equation with remeshing and the Theta stepper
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

method fd grow=off
mesh 120
stepper theta tol=1e-5
output t = 0.2, 0.4, 0.6, 0.8

#> method is fd
#> errors.u.max at all < 0.009
#> errors.u.l2 at all < 1.5e-3
#> dofs at all <= 121
#> stats.remeshes >= 10
