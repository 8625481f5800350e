# Example 2 of the NAG manual on parabolic equations. The figures are its printed table: the answer of C0
# collocation on nine cubic elements, which at the wall is 0.01 from the true solution early on. An independent run of
# the scheme agrees with them to 6e-4 at the wall and 1e-4 inside. All four conditions are on u1; u2 has none.
title Flow in a porous channel, nine cubic elements
x in [-1, 1]
t in [0, 1]

0 = u1_xx - u2
u2_t = u2_xx + u2*u1_x - u1*u2_x

u1 = -sin(pi*x/2) at t = 0
u2 = pi^2/4*sin(pi*x/2) at t = 0
u1 = 1 at x = -1
u1_x = 0 at x = -1
u1 = -1 at x = 1
u1_x = 0 at x = 1

method chebyshev degree=3 adapt=off
mesh 9
stepper bdf tol=1e-7
output t = 0.0001, 0.001, 0.01, 0.1
report stream = u1(-0.6, t)
report wall = u2(-1, t)
report outer6 = u2(-0.6, t)
report inner2 = u2(-0.2, t)

#> method is chebyshev
#> reports.stream at 0.0001 = 0.8090 within 1e-4
#> reports.wall at 0.0001 = -2.4850 within 1e-3
#> reports.outer6 at 0.0001 = -1.9957 within 2e-4
#> reports.inner2 at 0.0001 = -0.7623 within 2e-4
#> reports.stream at 0.001 = 0.8085 within 1e-4
#> reports.wall at 0.001 = -2.5597 within 1e-3
#> reports.outer6 at 0.001 = -1.9913 within 2e-4
#> reports.inner2 at 0.001 = -0.7606 within 2e-4
#> reports.stream at 0.01 = 0.8051 within 1e-4
#> reports.wall at 0.01 = -2.6961 within 1e-3
#> reports.outer6 at 0.01 = -1.9481 within 2e-4
#> reports.inner2 at 0.01 = -0.7439 within 2e-4
#> reports.stream at 0.1 = 0.7951 within 1e-4
#> reports.wall at 0.1 = -2.9021 within 1e-3
#> reports.outer6 at 0.1 = -1.8339 within 2e-4
#> reports.inner2 at 0.1 = -0.6338 within 2e-4
#> reports.stream at 1 = 0.7939 within 1e-4
#> reports.wall at 1 = -2.9233 within 1e-3
#> reports.outer6 at 1 = -1.8247 within 2e-4
#> reports.inner2 at 1 = -0.6120 within 2e-4
