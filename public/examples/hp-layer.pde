# group: From the papers / On a line
# source: Moore and Rangelova
title hp-adaptivity on a steep layer

x in [0, 1]
param steepness = 20 in [5, 200] log
exact u = tanh(steepness*(x - 0.55))

u_xxxx - u_xx + u = exact(u_xxxx - u_xx + u)

u = exact(u) on boundary
u_x = exact(u_x) on boundary

method hermite adapt=hp norm=h2 degree=3
mesh 8
tol abs=1e-4 rel=0

note Example 5.1 of Moore and Rangelova. Step through the refinements, and see each element halved or raised in degree.
note Change `adapt=hp` to `adapt=h` and compare the unknowns. The effectivity `theta` is the estimate over the true error.
