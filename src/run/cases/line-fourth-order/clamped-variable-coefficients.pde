# Lubo, Example 4.3, N = 16. Its Table 4 (7.76e-7, 6.96e-4) cannot be reproduced and is not used.
# The norms below come from an independent cubic Hermite computation, the same to 0.05% with 3 and with 30 Gauss
# points an element. The exact solution was checked symbolically.
title Clamped ends, variable coefficients
x in [0, pi]

u'''' - (1 + x)*u'' + cos(x)*u = sin(x)*(2 + x + cos(x))

u = 0 on boundary
u' = 1 at x = 0
u' = -1 at x = pi
exact u = sin(x)

method hermite degree=3 adapt=off
mesh 16

#> method is hermite
#> errors.u.l2 = 2.486e-6 within 1%
#> errors.u.h2 = 1.8006e-3 within 1%
