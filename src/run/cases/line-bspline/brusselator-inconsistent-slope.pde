# Problem 5 of Wang's thesis. The initial v has slope 10 at x = 0, where the condition asks for 0.
# A solver that only differentiates its boundary conditions in time keeps the slope 10 for ever (section 5.4).
# Figures: Fortran BACOLI at tol 1e-8 (degree 6) and 1e-9 (degree 8), which agree to 4e-7 in these values.
title Brusselator with inconsistent data
x in [0, 1]
t in [0, 35.83]
param eps = 2e-5

u_t = 1 + u^2*v - 4.4*u + eps*u_xx
v_t = 3.4*u - u^2*v + eps*v_xx

u = 0.5 at t = 0
v = 1 + 5*x + 0.25*tanh(20*x) - 0.25*tanh(20*(x - 1)) at t = 0
u_x = 0 on boundary
v_x = 0 on boundary

tol 1e-6
output t = 10
report slope = v_x(0, t)
report vleft = v(0, t)
report umid = u(0.5, t)
report vtotal = integral(v)

#> method is bspline
#> warns inconsistent|incompatible
#> reports.slope at 10 = 0 within 1e-3
#> reports.vleft at 10 = 3.105200 within 5e-5
#> reports.umid at 10 = 0.431605 within 2e-5
#> reports.slope at 35.83 = 0 within 1e-3
#> reports.vleft at 35.83 = 4.856741 within 5e-5
#> reports.umid at 35.83 = 2.600495 within 2e-4
#> reports.vtotal at 35.83 = 3.773975 within 2e-4
