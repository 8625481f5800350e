# Lombardi, Pietra and Prieto, test 1, with the printed source. Figures: the exact solution (checked symbolically
# against that source). The scheme is of low order: an independent implementation has an error of 2.2e-2 with
# 3629 triangles.
title Outflow layers by exponential fitting
x in [0, 1]
y in [0, 1]
param eps = 1e-2 in [1e-3, 1e-1] log

let beta = [1, 1]
let A(s) = (1 + exp(-1/eps) - 2*exp((s - 1)/eps))/(1 - exp(-1/eps))
exact u = (A(x) + 2*x - 1)*(A(y) + 2*y - 1)

-div(eps*grad(u) - beta*u) = 2*(A(x) + A(y) + 2*x + 2*y - 2)
u = 0 on boundary

method fitted-dg
tol 1e-2
report total = integral(u)

#> method is fitted-dg
#> errors.u.l2 < 3e-2
#> effectivity.u in [0.6, 1.6]
#> reports.total = 0.9604 within 0.025
#> elements < 15000
