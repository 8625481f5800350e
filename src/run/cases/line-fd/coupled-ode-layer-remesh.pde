# Example 6 of the NAG manual on parabolic equations, which gives neither a table nor eps. Figures from the exact solution
# (V = t), verified symbolically. The method chooses the number of points. The root mean square of u ends near 18,
# so the tolerance allows an L2 error of about 2e-3.
title A coupled ODE and a growing boundary layer
x in [0, 1]
t in [1e-4, 0.2]
param eps = 0.05 in [0.02, 1] log
unknown u, V(t)

V^2*u_t - x*V*V'*u_x = eps*u_xx
V' = V*u(1, t) + eps*u_x(1, t) + 1 + t

u = exp(1e-4*(1 - x)/eps) - 1 at t = 1e-4
V = 1e-4 at t = 1e-4
u_x = -V/eps*exp(t/eps) at x = 0
eps*u_x = -V*V' at x = 1
exact u = exp(t*(1 - x)/eps) - 1

method fd
tol 1e-4
stepper bdf tol=1e-9
report position = V
report peak = u(0, t)

#> method is fd
#> errors.u.l2 < 3e-3
#> effectivity.u in [0.3, 3]
#> reports.position = 0.2 within 5e-5
#> reports.peak = 53.59815 within 0.015
#> stats.remeshes >= 1
#> dofs <= 1500
