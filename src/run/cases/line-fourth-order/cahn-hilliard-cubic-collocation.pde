# The split system of Danumjaya and Nandakumaran with gamma = 0.02. The start is -sin(pi*x): the
# printed -sin(pi^2*x) breaks the end conditions. The paper's tables are not used. Values: an independent sine-series
# computation, 64 and 128 modes agreeing to 1e-8. Cubic collocation on these 40 elements lies within 2e-5 of them.
title Cahn-Hilliard by orthogonal cubic spline collocation
x in [-1, 1]
t in [0, 0.5]
param gamma = 0.02 in [0.005, 0.3] log
let phi(s) = s^3/3 - s
unknown u, v

u_t + v_xx = 0
v = gamma*u_xx - phi(u)

u = -sin(pi*x) at t = 0
u = 0 on boundary
v = 0 on boundary

method monomial degree=3 adapt=off
stepper radau tol=1e-7
mesh 40
output t = 0.05
report ua = u(0.1, t)
report ub = u(0.5, t)
report vb = v(0.5, t)
report energy = integral(gamma/2*u_x^2 + u^4/12 - u^2/2)

#> method is monomial
#> reports.ua at 0.05 = -0.486919 within 3e-5
#> reports.ub at 0.05 = -1.180336 within 2e-5
#> reports.vb at 0.05 = -0.529924 within 2e-5
#> reports.energy at 0.05 = -0.497516 within 2e-5
#> reports.ua at 0.5 = -0.798629 within 5e-5
#> reports.ub at 0.5 = -1.683720 within 2e-5
#> reports.vb at 0.5 = -0.0016753 within 5e-6
#> reports.energy at 0.5 = -0.700436 within 2e-5
