# Table 1 of Nokonechny, Keast and Muir: cubics on 30 equal intervals, nonlinear conditions at x = 1.
# The equations are corrected: (70) and (71) as printed do not give the table (see docs/bspline.md).
# Five-digit figures are the table's; from t = 0.1 on it is itself off by up to 1.7e-3. Seven-digit figures come from
# an independent cubic collocation on this mesh, within 6e-7 of Fortran BACOLI at tol 1e-11 and 1e-12.
title Two coupled nonlinear equations
x in [0, 1]
t in [0, 10]

u_t = v^2*u_xx + 2*v*v_x*u_x - u*v - u^2 + 10
v_t = u^2*v_xx + 2*u*u_x*v_x + u_xx + u*v - v^2

u = 0.5*(x + 1) at t = 0
v = pi at t = 0
u = 0.5 at x = 0
v = pi at x = 0
u_x + sin(u*v) = 0.5 at x = 1
v_x - cos(u*v) = 1 at x = 1

method monomial degree=3 adapt=off
mesh 30
stepper bdf tol=1e-9
output t = 0.001, 0.01, 0.1, 1
report umid = u(0.5, t)
report vmid = v(0.5, t)
report uend = u(1, t)
report vend = v(1, t)

#> method is monomial
#> elements = 30 within 0.1

#> reports.umid at 0.001 = 0.75707 within 2e-5
#> reports.vmid at 0.001 = 3.1341 within 1e-4
#> reports.uend at 0.001 = 1.0072 within 1e-4
#> reports.vend at 0.001 = 3.1350 within 1e-4
#> reports.umid at 0.01 = 0.81569 within 2e-5
#> reports.vmid at 0.01 = 3.0691 within 1e-4
#> reports.uend at 0.01 = 1.1340 within 1e-4
#> reports.vend at 0.01 = 3.0858 within 1e-4
#> reports.umid at 0.1 = 1.2319 within 2e-3
#> reports.vend at 0.1 = 3.6598 within 2e-3
#> reports.uend at 1 = 1.6482 within 2e-3
#> reports.vmid at 1 = 2.9451 within 2e-3
#> reports.umid at 10 = 1.2224 within 2e-3
#> reports.vend at 10 = 3.7458 within 2e-3

#> reports.umid at 0.1 = 1.231176 within 5e-6
#> reports.vend at 0.1 = 3.660592 within 5e-6
#> reports.uend at 10 = 1.647454 within 5e-6
#> reports.vmid at 10 = 2.945593 within 5e-6
#> reports.vend at 10 = 3.747393 within 5e-6
