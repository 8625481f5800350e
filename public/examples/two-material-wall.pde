# group: First course / Heat
title Brick and insulation

x in [0, 1]
t in [0, 5]
param joint = 0.6 in [0.1, 0.9]
param insulation = 0.05 in [0.005, 1] log
let k = if(x < joint, 1, insulation)

u_t = (k*u_x)_x

u = 0 at t = 0
u = 1 - exp(-10*t) at x = 0
u = 0 at x = 1

report loss = -insulation*u_x(1, t)

note The heat flux $k u_x$ is continuous at the joint, so the temperature has a kink there. The mesh finds the joint and keeps a point on it.
note Move the joint, or change the insulation, and watch the `loss`.
