# Cangiani, Georgoulis, Giani and Metcalfe, section 7.2, first test: marking by the face terms alone, fixed step.
# Figures: the exact solution (checked symbolically). The step alone costs 2.6e-4 at t = 0.5 and 6e-5 at t = 2.
title Boundary layers, marked by face terms only
x in [0, 1]
y in [0, 1]
t in [0, 2]
param eps = 0.01

let X(s) = (exp((s - 1)/eps) - 1)/(exp(-1/eps) - 1) + s - 1
let a = [1, 1]
exact u = (1 - exp(-t))*X(x)*X(y)

u_t - eps*lap(u) + dot(a, grad(u)) = exp(-t)*X(x)*X(y) + (1 - exp(-t))*(X(x) + X(y))
u = 0 at t = 0
u = 0 on boundary

method dg adapt=hp split=anisotropic indicator=faces
stepper euler dt=0.01
tol 3e-4
output t = 0.5, 1

#> method is dg
#> errors.u.l2 at all < 8e-4
#> errors.u.l2 at 2 < 5e-4
#> effectivity.u in [0.3, 3]
#> stats.steps = 200 within 0
#> dofs < 6000
