# group: Applications / Structures
# picture: contours
title A soap film on a bent ring

domain disk(0, 0, 1)
param height = 0.4 in [0.05, 0.5]
param m = 2 in [1, 3] step 1

(1 + u_y^2)*u_xx - 2*u_x*u_y*u_xy + (1 + u_x^2)*u_yy = 0

u = height*cos(m*atan2(y, x)) on boundary

tol 3e-3
report area = integral(sqrt(1 + u_x^2 + u_y^2))

note The minimal surface equation, written out as in the textbooks. Open **Surface** to see the saddle.
note With a small `height` the film is nearly harmonic. Raise it, or bend the ring more often with $m$.
