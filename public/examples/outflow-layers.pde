# group: From the papers / Discontinuous Galerkin
# source: Cangiani, Georgoulis, Giani and Metcalfe
# picture: mesh
title Layers at the outflow

x in [0, 1]
y in [0, 1]
param eps = 1e-3 in [1e-5, 1e-2] log
let g(s) = s - exp((s - 1)/eps)
exact u = g(x)*g(y)

-eps*lap(u) + u_x + u_y = g(x) + g(y)
u = 0 on boundary

method dg split=anisotropic
tol 2e-4

note The flow carries $u$ into layers of width $\varepsilon$ along the top and the right. Thin rectangles follow them; with `split=isotropic` it takes squares, and many times the unknowns.
