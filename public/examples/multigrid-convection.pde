# group: From the papers / In boxes
# source: NAG, multigrid
title Multigrid against the wind

x in [0, 1]
y in [0, 1]
param wind = 50 in [1, 200] log
param cells = 32 in [16, 128] step 16
exact u = sin(x)*sin(y)

lap(u) + wind*(u_x + u_y) = -2*sin(x)*sin(y) + wind*sin(x + y)

dn(u) = -sin(y) on left
dn(u) = -sin(x) on bottom
u = exact(u) on right, top

method fd adapt=off convection=upwind
mesh cells, cells
solver multigrid tol=1e-6
tol 1e-2

note Example 2 of NAG's multigrid module. Upwind differences keep the cycles few however strong the wind, at the price of first order.
note Double `cells`, and the error only halves. Then write `convection=central`.
