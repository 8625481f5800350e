# Problem 3 of Wang's thesis. The solution becomes infinite at t = 0.0824374, so the run must fail,
# say why, and keep the outputs it reached. Figures: converged computations (Fortran BACOLI at tol 1e-11 and 1e-12,
# and collocation on two fixed graded meshes), which agree to 6 digits or more. Table 5.7 prints 453 and 2.80e4;
# the second is 0.4% too high. Errors grow with the solution here, so the bounds widen with time.
title Blow-up in finite time
x in [0, 1]
t in [0, 0.1]

u_t = u_xx + u^2

u = 20*sin(pi*x) at t = 0
u = 0 on boundary

tol 1e-8
output t = 0.04, 0.08, 0.0824
report peak = u(0.5, t)
report mass = integral(u)

#> status failed mentions blow|unbounded
#> reports.peak at 0.04 = 33.306017 within 2e-4
#> reports.peak at 0.08 = 452.79507 within 0.03
#> reports.mass at 0.08 = 176.60956 within 0.01
#> reports.peak at 0.0824 = 27886.26 within 0.3%
