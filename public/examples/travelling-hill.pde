# group: From the papers / Discontinuous Galerkin
# source: Cangiani, Georgoulis, Giani and Metcalfe
# picture: mesh
title A travelling hill

x in [0, 2]
y in [0, 1]
t in [0, 1]
param eps = 1e-3 in [1e-4, 1e-2] log

u_t + u_x = eps*lap(u)

u = exp(-60*((x - 0.4)^2 + (y - 0.5)^2)) at t = 0
u = 0 on boundary

method dg
tol 2e-3
report peak = maximum(u)

note After the last test of Cangiani, Georgoulis, Giani and Metcalfe. The mesh is refined ahead of the hill and coarsened behind it.
note Add their `stepper euler dt=0.01`, and see the hill flatten and the warning blame the step.
