# group: From the papers / Discontinuous Galerkin
# source: Cangiani, Chapman, Georgoulis and Jensen
title Continuous but for the layer

x in [0, 1]
y in [0, 1]
param eps = 5e-4 in [1e-4, 1e-1] log
param layers = 1 in [0, 8] step 1

let X(s) = s - (exp((s - 1)/eps) - exp(-1/eps))/(1 - exp(-1/eps))
exact u = X(x)*X(y)

-eps*lap(u) + u_x + u_y = X(x) + X(y)
u = 0 on boundary

method cdg adapt=off rows=layers
mesh 24, 24
tol 3e-2

note One row of discontinuous cells along the outflow is enough: a third of the unknowns of plain DG do as well. Slide `layers` to 0, and the layer makes the whole continuous solution oscillate.
note Write `region=auto` for `rows=layers` to let the jumps choose the cells, or `region=all superpenalty=10` and raise the penalty step by step.
