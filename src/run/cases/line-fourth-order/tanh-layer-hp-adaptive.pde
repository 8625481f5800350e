# Moore and Rangelova, Example 5.1, manufactured from its exact solution. Table 3 has, at this tolerance,
# 316 unknowns for hp (error 2.83e-6), 658 for h and 1802 for a uniform grid. An independent hp computation needed 232.
title Steep layer, hp-adaptive
x in [0, 1]

u_xxxx - u_xx + u = exact(u_xxxx - u_xx + u)

u = exact(u) on boundary
u_x = exact(u_x) on boundary
exact u = tanh(20*(x - 0.55))

method hermite adapt=hp norm=h2
tol abs=1e-5 rel=0

#> method is hermite
#> errors.u.h2 < 1.1e-5
#> dofs <= 380
