# A hot rod whose ends are suddenly cooled: the data jump at both corners. The thesis algorithm as it stands
# cannot start this at tol 1e-6.
# Figures: the Fourier series, each term verified symbolically; the terms left out are below 1e-25 from t = 0.001 on.
title Sudden cooling
x in [0, 1]
t in [0, 0.1]

u_t = u_xx

u = 1 at t = 0
u = 0 on boundary

exact u = sum(k, 1, 40, 4/((2*k - 1)*pi)*sin((2*k - 1)*pi*x)*exp(-((2*k - 1)*pi)^2*t))
tol 1e-6
output t = 0.001
report mid = u(0.5, t)
report heat = integral(u)

#> method is bspline
#> warns inconsistent|incompatible
#> errors.u.l2 at all < 1e-5
#> reports.heat at 0.001 = 0.9286350 within 1e-5
#> reports.mid at 0.1 = 0.4744875 within 1e-5
#> stats.steps <= 4000
