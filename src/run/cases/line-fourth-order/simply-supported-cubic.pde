# Lubo, Example 4.1 with conditions (4.5). The error norms are the h = 1/8 row of its Table 2;
# an independent computation gives 9.570e-6 and 1.7744e-2. The exact solution was checked symbolically.
title Simply supported ends, cubic Hermite elements
x in [-1, 1]

u_xxxx - 2*u_xx + u = -exp(1 - x)*(3*cos(x) + 4*sin(x))/cos(1)

u = exp(2) at x = -1
u = 1 at x = 1
u_xx = -2*exp(2)*tan(1) at x = -1
u_xx = 2*tan(1) at x = 1
exact u = exp(1 - x)*cos(x)/cos(1)

method hermite degree=3 adapt=off
mesh 16

#> method is hermite
#> errors.u.l2 = 9.571e-6 within 1%
#> errors.u.h2 = 1.77e-2 within 1%
#> effectivity.u in [0.7, 1.6]
