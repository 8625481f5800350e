# group: From the papers / In boxes
# source: Bhal, Nandi and Rababah
title Helmholtz: a wave meets an interface

x in [0, 2]
y in [0, 1]
param k1 = 9 in [2, 20]
param k2 = 21 in [2, 30]
param step = 0.5 in [-1, 1]
let k = if(x < 1, k1, k2)

lap(u) + k^2*u = 0

u = exp(-30*(y - 0.3)^2) at x = 0
u = 0 at x = 2
u_y = 0 on bottom, top
jump(u) = step at x = 1

note The wavelength shortens in the second medium, and a layer of dipoles on the interface makes $u$ jump. The sliders pass near resonances, where the amplitude soars.
note The problem is of the kind that Bhal, Nandi and Rababah solve by orthogonal spline collocation. Set `step` to 0 to remove the jump.
