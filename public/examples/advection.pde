# group: First course / Waves
title A pulse carried round a ring

x in [0, 1]
t in [0, 2]
periodic x
param c = 1 in [-2, 2]
param sharpness = 20 in [2, 200] log
let pulse(s) = exp(-sharpness*sin(pi*(s - 0.5))^2)

u_t + c*u_x = 0

u = pulse(x) at t = 0
exact u = pulse(x - c*t)

report mass = integral(u)

note Pure advection: the pulse should come back exactly as it left. There is no diffusion to hide an error.
note Sharpen the pulse, and see under **Unknowns** what that costs.
