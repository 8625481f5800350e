# Problem 7 of Wang's thesis: the diffusivity spans a factor of 22000, and a layer forms at x = 0.
# Figures at t = 0.0001: Fortran BACOLI, degree 7 at tol 1e-10 and degree 9 at tol 1e-11, which agree to 1e-9.
# Figures at t = 0.5: the closed-form steady state, verified symbolically, which those runs match to 1e-11.
title Exponential diffusivity
x in [0, 1]
t in [0, 0.5]
param a = 5
param b = 2
let limit = log(1 + (exp(a*b) - 1)*x)/a

u_t = (exp(a*u)*u_x)_x

u = b*x at t = 0
u = 0 at x = 0
u = b at x = 1

tol 1e-6
output t = 0.0001
report near = u(0.01, t)
report mid = u(0.5, t)
report mass = integral(u)
report gap = sqrt(integral((u - limit)^2))

#> method is bspline
#> reports.near at 0.0001 = 0.021715 within 5e-5
#> reports.mid at 0.0001 = 1.838963 within 2e-5
#> reports.mass at 0.0001 = 1.713132 within 2e-5
#> reports.near at 0.5 = 1.079863 within 2e-5
#> reports.gap at 0.5 < 1e-5
#> elements <= 100
