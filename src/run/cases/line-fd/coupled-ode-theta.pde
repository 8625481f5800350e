# Example 7 of the NAG manual on parabolic equations (no table is printed): Example 3 with the Theta stepper.
# Figures from the exact solution (V = t), verified symbolically.
title A PDE coupled to an ODE, Theta stepper
x in [0, 1]
t in [1e-4, 3.2]
unknown u, V(t)

V^2*u_t - x*V*V'*u_x = u_xx
V' = V*u(1, t) + u_x(1, t) + 1 + t

u = exp(1e-4*(1 - x)) - 1 at t = 1e-4
V = 1e-4 at t = 1e-4
u_x = -V*exp(t) at x = 0
u_x = -V*V' at x = 1
exact u = exp(t*(1 - x)) - 1

method fd adapt=off
mesh 80
stepper theta weight=0.55 tol=1e-6
output t = 0.2, 0.4, 0.8, 1.6
report position = V
report edge = u(1, t)

#> method is fd
#> errors.u.max at 0.8 < 6e-4
#> errors.u.max at 1.6 < 2e-3
#> errors.u.max at 3.2 < 0.025
#> reports.position at 3.2 = 3.2 within 1.5e-3
#> reports.edge at 3.2 = 0 within 6e-3
#> stats.steps <= 5000
