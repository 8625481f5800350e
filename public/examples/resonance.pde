# group: First course / Waves
# picture: space-time
title A string at resonance

x in [0, pi]
t in [0, 40]
param omega = 1 in [0.5, 3]
param damping = 0 in [0, 1]

u_tt + damping*u_t = u_xx + x*(pi - x)*sin(omega*t)

u = 0 at t = 0
u_t = 0 at t = 0
u = 0 on boundary

tol 1e-3
report middle = u(pi/2, t)

note A force shakes the string. At `omega = 1` it keeps time with the lowest mode, whose swing then grows without end.
note Move `omega` a little for beats, or add `damping` to bound the growth.
