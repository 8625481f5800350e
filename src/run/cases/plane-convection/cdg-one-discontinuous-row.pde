# Cangiani, Chapman, Georgoulis and Jensen, section 5.1 with eps = 5e-4: one row of discontinuous cells along the outflow
# sides is enough. The 1276 unknowns are the paper's figure. The rest is an independent computation of the same
# discrete problem (plain DG: 0.0137 and 0.25000; all continuous: 0.230 and 0.119). The error integral must resolve
# a layer 60 times thinner than a cell.
title Continuous everywhere but in the layer
x in [0, 1]
y in [0, 1]
param eps = 5e-4

let X(s) = s - (exp((s - 1)/eps) - exp(-1/eps))/(1 - exp(-1/eps))
exact u = X(x)*X(y)

-eps*lap(u) + u_x + u_y = X(x) + X(y)
u = 0 on boundary

method cdg degree=1 adapt=off rows=1 penalty=10
mesh 32, 32
report mid = u(0.5, 0.5)
report off = u(0.8, 0.7)

#> method is cdg
#> dofs = 1276 within 0
#> errors.u.l2 = 0.01389 within 10%
#> reports.mid = 0.24696 within 5e-4
#> reports.off = 0.55797 within 5e-4
