# Cangiani, Georgoulis, Giani and Metcalfe, section 7.1, at its smallest diffusion. Figures: the exact solution
# (checked symbolically). The bound on dofs is a budget: rectangles halved towards the two outflow sides reach
# this error with under 1000 unknowns, square elements need well over 10000.
title Boundary layers that grow in time
x in [0, 1]
y in [0, 1]
t in [0, 10]
param eps = 1e-3 in [1e-3, 1e-1] log

let X(s) = (exp((s - 1)/eps) - 1)/(exp(-1/eps) - 1) + s - 1
exact u = (1 - exp(-t))*X(x)*X(y)

u_t - eps*lap(u) + u_x + u_y = exact(u_t - eps*lap(u) + u_x + u_y)
u = 0 at t = 0
u = 0 on boundary

method dg adapt=hp split=anisotropic
stepper euler
tol 1e-3
output t = 0.5, 2
report mid = u(0.5, 0.5, t)

#> method is dg
#> errors.u.l2 at all < 2e-3
#> effectivity.u at all in [0.3, 3]
#> reports.mid at 2 = 0.216166 within 2e-3
#> dofs at all < 6000
#> stats.steps < 600
