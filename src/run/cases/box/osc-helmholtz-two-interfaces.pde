# Example 4.2 of Bhal, Nandi and Rababah (Tables 8-14), second set of wave numbers, N = 16, with the
# source term and the first interface corrected; the exact solution is verified symbolically. The figures are from an
# independent solution of the collocation equations: `p` is off by Table 8's 3.2878e-6, `ux` by Table 12's 1.4335e-5
# and `uxy` by Table 14's 3.0888e-5. The true L2 and H1 errors are 1.0689e-6 and 9.678e-5 (see docs/osc.md).
title Helmholtz equation in three layers
x in [0, 1]
y in [0, 1]
let w2 = if(x < 0.25, 1, if(x < 0.75, 10, 100))
let ramp = if(x < 0.25, 0, if(x < 0.75, x, 1 - x))

lap(u) + w2*u = (w2 - 2*pi^2)*sin(pi*x)*cos(pi*y) + w2*ramp
u = 0 on left, right
dn(u) = 0 on bottom, top
jump(u) = 0.25 at x = 0.25
jump(u_x) = 1 at x = 0.25
jump(u) = -0.5 at x = 0.75
jump(u_x) = -2 at x = 0.75
exact u = sin(pi*x)*cos(pi*y) + ramp

method osc adapt=off
mesh 16, 16

report p = u(0.625, 0)
report ux = u_x(1, 1)
report uxy = u_xy(1, 0.5)

#> method is osc
#> reports.p = 1.5488828203 within 2e-8
#> reports.ux = 2.1416069885 within 5e-8
#> reports.uxy = 9.8696352890 within 2e-7
#> errors.u.max in [3.2e-6, 4.8e-6]
#> errors.u.l2 = 1.0689e-6 within 18%
#> errors.u.h1 = 9.678e-5 within 5%
