# group: Numerical lessons
title A boundary layer

x in [0, 1]
param eps = 1e-2 in [1e-8, 1] log

-eps*u'' + u' = 1

u = 0 on boundary

exact u = x - (exp((x - 1)/eps) - exp(-1/eps))/(1 - exp(-1/eps))
tol 1e-7

note Flow to the right carries $u$ against a wall where it must vanish, in a layer of width $\varepsilon$. Zoom in at $x = 1$: the curve stays smooth however thin the layer is.
