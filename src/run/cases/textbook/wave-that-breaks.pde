# Characteristics cross at t = 1, and the message says so.
title A wave that breaks
x in [0, 2*pi]
t in [0, 2]
periodic x
u_t + u*u_x = 0
u(x, 0) = sin(x)

#> status failed line 6 mentions t = 1
