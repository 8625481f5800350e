# Equation (5.16) of Wang's thesis on four fixed intervals. It pins down the discretisation itself:
# the error at the mesh point 0.5 (-5.99e-7) is far below that at 0.3 (8.47e-6).
# Figures: the exact solution, verified symbolically, and an independent C1 Gauss collocation of degree 4
# with time tolerance 1e-13. With 8 and 16 intervals its L2 errors are 3.309e-7 and 1.033e-8 (ratio 32, as in Table 5.8).
title Superconvergence at mesh points
x in [0, 1]
t in [0, 1]

u_t = u_xx + pi^2*sin(pi*x)

u = 1 at t = 0
u = 1 on boundary

exact u = 1 + sin(pi*x)*(1 - exp(-pi^2*t))
method bspline degree=4 estimate=pair adapt=off
mesh 4
stepper bdf tol=1e-11
report node = u(0.5, t)
report between = u(0.3, t)

#> errors.u.l2 = 1.0631e-5 within 2%
#> reports.node = 1.9999476775 within 2e-8
#> reports.between = 1.8089836177 within 5e-8
#> effectivity.u in [0.95, 1.05]
#> elements = 4 within 0.1
#> stats.remeshes <= 0
