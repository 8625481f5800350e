# group: From the papers / On a line
# source: NAG D03PE
title Two waves by Keller's box scheme

x in [0, 1]
t in [0, 1]
param cells = 40 in [20, 160] step 10

u_t + u_x + v_x = 0
v_t + 4*u_x + v_x = 0

exact u = (exp(x + t) + exp(x - 3*t))/2 + (sin(x - 3*t) - sin(x + t))/4
exact v = exp(x - 3*t) - exp(x + t) + (sin(x + t) + sin(x - 3*t))/2
u = exp(x) at t = 0
v = sin(x) at t = 0
u = exact(u) at x = 0
v = exact(v) at x = 1

method keller adapt=off
mesh cells
tol 1e-3

note The example of NAG's routine D03PE. The system carries one wave to the right at speed 3 and one to the left at speed 1, so each end takes one condition.
note Double `cells`, and the error falls to a quarter.
