# group: Numerical lessons
title Wiggles at a high Péclet number

x in [0, 1]
param eps = 0.005 in [0.001, 0.2] log
param cells = 20 in [5, 200] step 1

-eps*u'' + u' = 1

u = 0 on boundary
exact u = x - (exp((x - 1)/eps) - exp(-1/eps))/(1 - exp(-1/eps))

method fem adapt=off
mesh cells
tol 1e-2
report peclet = 1/(2*eps*cells)

note Linear elements on a fixed mesh oscillate once the cell Péclet number $h/(2\varepsilon)$ passes 1. The warning is the lesson: this answer is wrong, and Fluxion says so.
note Raise $\varepsilon$ or `cells` until the wiggles go. Or press **Draw** and crowd the mesh points at the right, or delete the `method` line.
