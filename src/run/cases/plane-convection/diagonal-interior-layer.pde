# Cangiani, Georgoulis, Giani and Metcalfe, section 7.2, second test, with the solution as printed. It is not zero on
# the boundary, so its own trace is imposed. Figures: the exact solution, with a manufactured source. The step
# alone costs 1.5e-3 at t = 0.5 and 1.1e-3 at t = 1.
title An interior layer across the mesh lines
x in [-0.5, 0.5]
y in [-0.5, 0.5]
t in [0, 1]
param eps = 0.01

exact u = (1 - exp(-t))*atan((y - x)/(eps*sqrt(2)))*(1 - (x + y^2)/sqrt(2))

u_t - eps*lap(u) + u_x + u_y = exact(u_t - eps*lap(u) + u_x + u_y)
u = 0 at t = 0
u = exact(u) on boundary

method dg adapt=hp split=isotropic indicator=faces
stepper euler dt=0.01
tol 1e-3
output t = 0.5

#> method is dg
#> errors.u.l2 at all < 3.5e-3
#> effectivity.u in [0.3, 3]
#> stats.steps = 100 within 0
#> dofs < 20000
