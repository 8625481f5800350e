# group: Boxes
title Poisson's equation by multigrid
note Each cycle divides the residual by more than ten, whatever the mesh. Try `mesh 64, 64` and `mesh 512, 512`, and count the cycles.

x in [0, 1]
y in [0, 1]
param m = 2 in [1, 5] step 1
param n = 1 in [1, 5] step 1

-lap(u) = (m^2 + n^2)*pi^2*sin(m*pi*x)*sin(n*pi*y)
u = 0 on boundary
exact u = sin(m*pi*x)*sin(n*pi*y)

method fd adapt=off
mesh 128, 128
solver multigrid
