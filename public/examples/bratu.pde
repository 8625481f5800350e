# group: Applications / Chemistry and materials
title Bratu's problem: a self-heating slab

x in [0, 1]
param lambda = 2 in [0.1, 3.5]

u'' + lambda*exp(u) = 0

u = 0 on boundary

report peak = u(0.5)

note Heat is made at the rate $\lambda e^u$ and leaves through the faces. Past $\lambda = 3.5138$ no balance exists: type a range and a value beyond it, and the solver says so.
note There is a second, hotter solution: add the line `guess u = 4*sin(pi*x)`.
