# Example 3 of the NAG manual on parabolic equations, on its 21 points. Figures from the exact solution (V = t), verified
# symbolically. The printed run ends with V = 3.184 and u(1) = 0.074 because it takes u_x(1, t) from two points;
# this case asks for second order there.
title A PDE coupled to an ODE at its boundary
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
mesh 20
stepper bdf tol=1e-8
output t = 0.2, 0.4, 0.8, 1.6
report position = V
report edge = u(1, t)

#> method is fd
#> errors.u.max at 0.2 < 2e-4
#> errors.u.max at 0.8 < 2e-3
#> errors.u.max at 1.6 < 0.01
#> errors.u.max at 3.2 < 0.13
#> reports.position at 0.8 = 0.8 within 3e-4
#> reports.position at 3.2 = 3.2 within 4e-3
#> reports.edge at 3.2 = 0 within 0.015
