# group: Applications / Flow and the earth
title A plume in the wind

x in [0, 2]
y in [0, 1]
param D = 0.02 in [0.004, 0.5] log
param swirl = 0.4 in [0, 1]

u_x + swirl*cos(pi*x)*u_y = D*lap(u) + 10*exp(-80*((x - 0.3)^2 + (y - 0.4)^2))

u = 0 on left
dn(u) = 0 on right, top, bottom

method fd

note Convection carries a source downstream while diffusion widens it. Add `convection=upwind` to the method to see how much finer a first-order mesh must be.
