# Example 4.1 of Bhal, Nandi and Rababah (Tables 1-7), second pair of wave numbers, N = 16. The paper's
# jump in u has the wrong sign; the exact solution is verified symbolically with the one below. The figures are from an
# independent solution of the collocation equations whose nodal errors match Tables 1 and 5-7 to five digits:
# `corner` is off by Table 1's 5.9411e-6 and `uy` by Table 6's 1.4304e-5. The printed L2 and H1 errors are too large
# (see docs/osc.md); the true ones are 1.2007e-6 and 9.682e-5.
title Helmholtz equation with one interface
x in [0, 1]
y in [0, 1]
let w2 = if(x < 0.5, 25, 100)

u_xx + u_yy + w2*u = (w2 - 2*pi^2)*cos(pi*x)*cos(pi*y) + if(x < 0.5, 0, w2*x)
u_x = 0 at x = 0
u_x = 1 at x = 1
u_y = 0 at y = 0
u_y = 0 at y = 1
jump(u) = 0.5 at x = 0.5
jump(u_x) = 1 at x = 0.5
exact u = cos(pi*x)*cos(pi*y) + if(x < 0.5, 0, x)

method osc adapt=off
mesh 16, 16

report corner = u(0, 1)
report ux = u_x(0.375, 0)
report uy = u_y(0, 0.5)
report uxy = u_xy(0.375, 0.5)

#> method is osc
#> reports.corner = -1.0000059411 within 2e-8
#> reports.ux = -2.9024662969 within 5e-8
#> reports.uy = -3.1416069581 within 5e-8
#> reports.uxy = 9.1183541404 within 2e-7
#> errors.u.max in [4.5e-6, 6.1e-6]
#> errors.u.l2 = 1.2007e-6 within 15%
#> errors.u.h1 = 9.682e-5 within 5%
