# group: First course / Waves
# picture: contours
title A drum in polar coordinates

coordinates polar
r in [0, 1]
theta in [0, 2*pi]
periodic theta
t in [0, 2]
param a = 0.3 in [0, 0.6]

u_tt = lap(u)

u = (1 - r^2)^3*exp(-3*(r^2 - 2*a*r*cos(theta) + a^2)) at t = 0
u_t = 0 at t = 0
u = 0 at r = 1

method fd
tol 3e-3
report energy = integral(u_t^2 + dot(grad(u), grad(u)))/2

note The membrane is pulled aside off centre and let go. The stepper damps nothing that it resolves, so the energy stays.
note With $a = 0$ only the round modes sound.
