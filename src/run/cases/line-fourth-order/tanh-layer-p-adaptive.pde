# Moore and Rangelova, Example 5.1, manufactured from its exact solution. With 30 elements the layer is
# centred on an element, where every even-degree indicator vanishes. In an independent computation, a test on the
# next degree alone stopped with a true H2 error of 7.4e-6; a test on the next two reached 5.1e-7 with 198 unknowns.
title Steep layer centred on an element, p-adaptive
x in [0, 1]

u_xxxx - u_xx + u = exact(u_xxxx - u_xx + u)

u = exact(u) on boundary
u_x = exact(u_x) on boundary
exact u = tanh(20*(x - 0.55))

method hermite degree=5 adapt=p norm=h2
mesh 30
tol abs=1e-6 rel=0

#> method is hermite
#> errors.u.h2 < 1.2e-6
#> elements = 30 within 0.1
#> dofs <= 280
