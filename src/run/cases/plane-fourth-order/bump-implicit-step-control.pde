# Solution u1 of Georgoulis and Virtanen, adaptive in space and time, with steps rejected and
# halved. The exact solution is checked by substitution; its L2 norm peaks at 1.726 (t = 0.5) and is 0 at t = 1. The bounds
# are tol*(1 + norm), rounded up. The paper's own run stops at a largest error near 0.37.
title Fourth-order diffusion of a bump, implicit step control
x in [0, 1]
y in [0, 1]
t in [0, 1]

u_t + lap(lap(u)) = exact(u_t + lap(lap(u)))

u = 0 at t = 0
u = 0 on boundary
dn(u) = 0 on boundary
exact u = 100*sin(pi*t)*sin(pi*x)^2*sin(pi*y)^2*exp(-10*(x^2 + y^2))

method dg degree=3 timecontrol=implicit timenorm=max bulk=0.75
stepper euler
tol 1e-2
output t = 0.25, 0.5, 0.75

#> method is dg
#> errors.u.l2 at all < 0.028
#> errors.u.l2 at 1 < 0.01
#> stats.remeshes >= 1
