# group: First course / Waves
# picture: early
title A round drum

domain disk(0, 0, 1)
t in [0, 2]
param offset = 0.3 in [0, 0.6]

u_tt = lap(u)

u = (1 - x^2 - y^2)^2*exp(-5*((x - offset)^2 + y^2)) at t = 0
u_t = 0 at t = 0
u = 0 on boundary

tol 3e-3
report energy = integral(u_t^2 + u_x^2 + u_y^2)/2

note The skin is pressed in and let go. Pressed in the middle it sounds only its round modes; move `offset` to hear from the others. The cells on the rim follow the true circle.
