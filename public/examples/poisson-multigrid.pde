# group: Numerical lessons
title Why multigrid wins

x in [0, 1]
y in [0, 1]
param cells = 128 in [64, 512] step 64
param m = 2 in [1, 3] step 1
param n = 1 in [1, 3] step 1

-lap(u) = (m^2 + n^2)*pi^2*sin(m*pi*x)*sin(n*pi*y)
u = 0 on boundary
exact u = sin(m*pi*x)*sin(n*pi*y)

method fd adapt=off
mesh cells, cells
solver multigrid

note Under **Residuals**, each cycle divides the residual by more than ten, whatever the mesh. So the work grows only as the number of unknowns.
note Raise `cells`, and count the cycles. Then write `solver sip`, which has no coarse grids, and count again.
