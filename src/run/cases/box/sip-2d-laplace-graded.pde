# The example of the NAG document D03EB: 7 iterations and a table to three decimals
# (1.043, 1.140, 0.950, 0.890 at the four points below). The longer figures are a direct solution of the same
# five-point equations; they round to the printed ones. The exact solution is verified symbolically.
title Laplace's equation on a graded 6 by 10 grid
x in [0, 15]
y in [0, 45]

u_xx + u_yy = 0
u = exp((1 + x)/45)*cos(y/45) on boundary
exact u = exp((1 + x)/45)*cos(y/45)

method fd adapt=off
mesh x = [0, 1, 3, 6, 10, 15]
mesh y = [0, 1, 3, 6, 10, 15, 21, 28, 36, 45]
solver sip accel=1 tol=1e-6

report p1 = u(1, 3)
report p2 = u(6, 10)
report p3 = u(6, 28)
report p4 = u(10, 36)

#> method is fd
#> stats.iterations = 7 within 1
#> reports.p1 = 1.0431435 within 2e-6
#> reports.p2 = 1.1397223 within 2e-6
#> reports.p3 = 0.9495377 within 2e-6
#> reports.p4 = 0.8897895 within 2e-6
#> errors.u.max = 1.8874e-4 within 1%
