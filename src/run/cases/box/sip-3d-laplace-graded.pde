# The example shared by the NAG document D03EC (12 iterations) and the NAG document D03UB
# (its table: 0.993, 0.949, 0.808, 0.303, 0.250 at the five mesh points below). The longer figures are a
# direct solution of the same seven-point equations; they round to the printed ones. The exact solution is verified
# symbolically.
title Laplace's equation on a graded 16 by 20 by 24 grid
x in [0, 6]
y in [0, 10]
z in [0, 15]
let g = exp((1 + x)/10)*cos(sqrt(2)*y/10)*exp((-1 - z)/10)

lap(u) = 0
u = g on boundary
exact u = g

method fd adapt=off
mesh x = 6*s*(15*s + 1)/16 for 15
mesh y = 10*s*(19*s + 1)/20 for 19
mesh z = 15*s*(23*s + 1)/24 for 23
solver sip accel=1 tol=1e-6

report p1 = u(0.5, 10/19, 25/46)
report p2 = u(1.8, 36/19, 45/23)
report p3 = u(3.9, 78/19, 195/46)
report p4 = u(1.8, 136/19, 170/23)
report p5 = u(3.9, 136/19, 525/46)

#> method is fd
#> stats.iterations = 12 within 1
#> reports.p1 = 0.9929070 within 5e-6
#> reports.p2 = 0.9493839 within 5e-6
#> reports.p3 = 0.8083907 within 5e-6
#> reports.p4 = 0.3030594 within 5e-6
#> reports.p5 = 0.2500687 within 5e-6
#> errors.u.max = 1.527e-4 within 3%
