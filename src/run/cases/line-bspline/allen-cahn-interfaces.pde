# Problem 4 of Wang's thesis: a small ripple grows into ten interfaces about 0.001 wide.
# Degree 6 is deliberate. On 10 equal intervals u is odd about every midpoint, the plain lower-order estimate
# sees no error, and edge comes out as 0.21 at t = 8.
# Figures: Fortran BACOLI, degree 7 at tol 1e-10 and degree 9 at tol 1e-11, which agree to 6e-8.
# The last value of edge is also tanh(1/sqrt(2)), the steady interface profile.
# The limit on elements is for a single pass, hence `verify off`.
title Allen-Cahn equation
x in [0, 1]
t in [0, 36]
param eps = 1e-6

u_t = eps*u_xx + u - u^3

u = 0.01*cos(10*pi*x) at t = 0
u_x = 0 on boundary

tol 1e-7
verify off
method bspline degree=6
output t = 4, 8
report crest = u(0, t)
report edge = u(0.049, t)
report mirror = u(0.251, t)

#> reports.crest at 4 = 0.477770 within 1e-4
#> reports.edge at 4 = 0.0170722 within 2e-5
#> reports.crest at 8 = 0.9994289 within 1e-5
#> reports.edge at 8 = 0.476370 within 2e-4
#> reports.edge at 36 = 0.608859 within 2e-4
#> reports.mirror at 36 = -0.608859 within 2e-4
#> elements <= 900
