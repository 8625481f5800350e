# Moore and Rangelova, Example 5.1, manufactured from its exact solution. The figures are the first
# h-adaptive row of its Table 3. An independent computation with the paper's marking rule lands on the same grid
# (56 elements, 226 unknowns, 2.69e-4); the bounds leave room for a slightly different one.
title Steep layer, h-adaptive quintics
x in [0, 1]

u_xxxx - u_xx + u = exact(u_xxxx - u_xx + u)

u = exact(u) on boundary
u_x = exact(u_x) on boundary
exact u = tanh(20*(x - 0.55))

method hermite degree=5 adapt=h norm=h2
mesh 20
tol abs=1e-3 rel=0

#> method is hermite
#> errors.u.h2 < 1e-3
#> errors.u.h2 > 5e-5
#> dofs <= 260
#> effectivity.u in [0.5, 2]
