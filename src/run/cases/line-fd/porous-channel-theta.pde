# Examples 5 and 9 of the NAG manual on parabolic equations (no table is printed): the porous channel with the Theta stepper.
# Converged figures: degrees 10 and 14 on this mesh, with Radau steps, agree to 4e-6.
title Flow in a porous channel, Theta stepper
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

method chebyshev degree=10 adapt=off
mesh x = [-1, -0.95, -0.8, 0, 0.8, 0.95, 1]
stepper theta tol=1e-7
output t = 0.0001, 0.001, 0.01, 0.1
report stream = u1(-0.6, t)
report wall = u2(-1, t)
report outer6 = u2(-0.6, t)
report inner2 = u2(-0.2, t)

#> method is chebyshev
#> reports.wall at 0.0001 = -2.494756 within 2e-4
#> reports.wall at 0.001 = -2.550552 within 2e-4
#> reports.stream at 0.01 = 0.805136 within 3e-5
#> reports.wall at 0.01 = -2.696716 within 2e-4
#> reports.outer6 at 0.01 = -1.948022 within 2e-4
#> reports.inner2 at 0.01 = -0.743881 within 2e-4
#> reports.stream at 0.1 = 0.795133 within 3e-5
#> reports.wall at 0.1 = -2.902378 within 2e-4
#> reports.outer6 at 0.1 = -1.833800 within 2e-4
#> reports.inner2 at 0.1 = -0.633749 within 2e-4
#> reports.stream at 1 = 0.793903 within 3e-5
#> reports.wall at 1 = -2.923273 within 2e-4
#> reports.outer6 at 1 = -1.824684 within 2e-4
#> reports.inner2 at 1 = -0.612028 within 2e-4
