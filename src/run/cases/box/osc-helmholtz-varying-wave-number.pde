# Example 4.3 of Bhal, Nandi and Rababah (Tables 15-17), N = 16, with the sign of the jump corrected; the
# exact solution is verified symbolically. The figures are from an independent solution of the collocation equations:
# `corner` is off by 2.7321e-6 (Table 15 prints 2.7381e-6), `uy` and `uxy` by Table 17's 4.2683e-6 and 7.8312e-7.
# The true L2 error is 1.2043e-6 (see docs/osc.md).
title Helmholtz equation with a piecewise linear wave number
x in [0, 1]
y in [0, 1]
let w2 = x + if(x <= 0.5, 1, 2)

lap(u) + w2*u = (w2 - 2*pi^2)*cos(pi*x)*cos(pi*y) + if(x <= 0.5, 0, w2*x)
dn(u) = 0 on boundary
dn(u) = 1 on right
jump(u) = 0.5 at x = 0.5
jump(u_x) = 1 at x = 0.5
exact u = cos(pi*x)*cos(pi*y) + if(x <= 0.5, 0, x)

method osc adapt=off
mesh 16, 16

report corner = u(0, 0)
report ux = u_x(0.375, 0)
report uy = u_y(0, 0.5)
report uxy = u_xy(0.625, 0.5)

#> method is osc
#> reports.corner = 1.0000027321 within 2e-8
#> reports.ux = -2.9024569588 within 5e-8
#> reports.uy = -3.1415969219 within 5e-8
#> reports.uxy = 9.1183247170 within 1e-7
#> errors.u.max in [2.7e-6, 5.3e-6]
#> errors.u.l2 = 1.2043e-6 within 15%
