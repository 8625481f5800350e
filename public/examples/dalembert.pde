# group: First course / Waves
# picture: space-time
title D'Alembert: a pulse splits in two

x in [0, 1]
t in [0, 1]
param c = 1 in [0.2, 2]
param push = 0 in [-1, 1]
let f = exp(-((x - 0.5)/0.1)^2)

u_tt = c^2*u_xx

u = f at t = 0
u_t = -push*c*f_x at t = 0
u = 0 at x = 0
u_x = 0 at x = 1

tol 1e-3

note A pulse let go from rest parts into halves that run left and right. The fixed end sends its half back upside down, and the free end sends it back upright.
note With `push = 1` all of it runs to the right. Or press **Draw** and sketch a start of your own.
