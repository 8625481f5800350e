# group: First course / Heat
title A rod heated at one end

x in [0, 1]
t in [0, 2]
param k = 0.2 in [0.02, 2] log
param loss = 0 in [0, 10]

u_t = k*u_xx - loss*u

u = 0 at t = 0
u = 1 - exp(-20*t) at x = 0
u = 0 at x = 1

report inflow = -k*u_x(0, t)
report outflow = -k*u_x(1, t)

note The left end is brought to 1 and the right is kept at 0. The temperature settles on a straight line, in a time of about $1/(k\pi^2)$.
note Let the rod lose heat along its length with `loss`, and the line sags.
