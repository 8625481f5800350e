# group: First course / Waves
# picture: space-time
title A plucked string

x in [0, 1]
t in [0, 2]
param place = 0.3 in [0.1, 0.9]
param damping = 0 in [0, 3]

u_tt + damping*u_t = u_xx

u = min(x/place, (1 - x)/(1 - place)) at t = 0
u_t = 0 at t = 0
u = 0 on boundary

tol 2e-3
report middle = u(0.5, t)

note The corner splits in two, and each half runs to an end and comes back upside down. Nothing smooths a corner, so it costs far more than a smooth wave: the tolerance here is loose.
note Move `place`, or add `damping`.
