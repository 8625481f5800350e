# group: From the papers / On a line
# source: Lubo
title Hermite cubics on a clamped beam

x in [0, 1]
param cells = 12 in [8, 40] step 1
exact u = sin(pi*x)^2

((1 + x)*u'')'' + u = exact(((1 + x)*u'')'' + u)

u = 0 on boundary
u' = 0 on boundary

method hermite degree=3 adapt=off
mesh cells
tol 1e-3
plot curvature = u''
study convergence mesh

note The method of Lubo: cubics with continuous slopes, for a fourth-order equation with varying coefficients. The study shows that the error falls as $h^4$.
note Take fewer `cells`, and see the second derivative break into straight pieces.
