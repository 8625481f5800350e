# Cangiani, Chapman, Georgoulis and Jensen, section 5.1 with eps = 1e-4: the same limit over an unresolved layer inherits
# the oscillations of continuous Galerkin, and the user must be told. Figures: an independent computation with
# continuous bilinear elements on this very mesh. Plain DG has an error of 5.9e-3 and stays below 1.
title Too much penalty over a layer
x in [0, 1]
y in [0, 1]
param eps = 1e-4

let X(s) = s - (exp((s - 1)/eps) - exp(-1/eps))/(1 - exp(-1/eps))
exact u = X(x)*X(y)

-eps*lap(u) + u_x + u_y = X(x) + X(y)
u = 0 on boundary

method cdg degree=1 adapt=off region=all superpenalty=1e6
mesh 32, 32
report highest = maximum(u)

#> method is cdg
#> errors.u.l2 = 1.039 within 2%
#> reports.highest = 6.796 within 1%
#> effectivity.u in [0.5, 2]
#> warns oscillat
