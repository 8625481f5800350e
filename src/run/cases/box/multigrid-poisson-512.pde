# Example 3 of the NAG document nag_pde_ell_mg, one level beyond its table. The discrete solution
# is the exact one times (pi*h/2)^2/sin(pi*h/2)^2, which gives every printed error and the figures below.
# The table shows 6 to 9 cycles up to 256 intervals; the same algorithm needs 9 here.
title Poisson's equation on 512 by 512 intervals
x in [0, 1]
y in [0, 1]

-lap(u) = 2*pi^2*sin(pi*x)*sin(pi*y)
u = 0 on boundary
exact u = sin(pi*x)*sin(pi*y)

method fd adapt=off
mesh 512, 512
solver multigrid tol=1e-6

report centre = u(0.5, 0.5)

#> stats.iterations in [6, 10]
#> reports.centre = 1.0000031375 within 1e-9
#> errors.u.max = 3.1375e-6 within 0.2%
#> errors.u.l2 = 1.5687e-6 within 1%
#> effectivity.u in [0.8, 1.25]
