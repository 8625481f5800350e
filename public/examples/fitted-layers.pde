# group: From the papers / Discontinuous Galerkin
# source: Lombardi, Pietra and Prieto
title Layers without overshoot

x in [0, 1]
y in [0, 1]
param eps = 1e-2 in [1e-12, 1e-1] log

let beta = [1, 1]
let A(s) = (1 + exp(-1/eps) - 2*exp((s - 1)/eps))/(1 - exp(-1/eps))
exact u = (A(x) + 2*x - 1)*(A(y) + 2*y - 1)

-div(eps*grad(u) - beta*u) = 2*(A(x) + A(y) + 2*x + 2*y - 2)
u = 0 on boundary

method fitted-dg adapt=off
mesh 20, 20
tol 0.1
report lowest = minimum(u)

note The first test of Lombardi, Pietra and Prieto. Slide $\varepsilon$ down to $10^{-12}$: the layers become far thinner than a triangle, yet $u$ never dips below zero, because the matrix is an M-matrix.
note Replace `adapt=off` by `cycles=6` and `mesh 20, 20` by `mesh 4, 4`. The paper's estimator then refines the layers, and its parts are plotted cycle by cycle.
