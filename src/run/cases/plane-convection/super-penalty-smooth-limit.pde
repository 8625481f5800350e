# Cangiani, Chapman, Georgoulis and Jensen, section 5.1 with eps = 10: a huge penalty on every face gives the continuous
# Galerkin solution. Figures: an independent computation with continuous bilinear elements on this very mesh. Plain
# DG has an error of 9.06e-8 and 1.5630477e-4 in the middle, outside both margins.
title Super-penalised DG becomes continuous
x in [0, 1]
y in [0, 1]
param eps = 10

let X(s) = s - (exp((s - 1)/eps) - exp(-1/eps))/(1 - exp(-1/eps))
exact u = X(x)*X(y)

-eps*lap(u) + u_x + u_y = X(x) + X(y)
u = 0 on boundary

method cdg degree=1 adapt=off region=all superpenalty=1e6
mesh 32, 32
report mid = u(0.5, 0.5)

#> method is cdg
#> dofs = 4096 within 0
#> errors.u.l2 = 9.2516e-8 within 0.5%
#> reports.mid = 1.5630497e-4 within 5e-11
