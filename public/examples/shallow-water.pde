# group: Applications / Flow and the earth
# picture: space-time
title A hump of water between two walls

x in [0, 10]
t in [0, 3]
param height = 0.05 in [0.01, 0.1]
let g = 9.81

h_t + (h*u)_x = 0
u_t + (u^2/2 + g*h)_x = 0

h = 1 + height*exp(-(x - 5)^2) at t = 0
u = 0 at t = 0
u = 0 on boundary

report volume = integral(h)

note Two waves leave the hump and steepen as they go. One enters at each wall, so each wall takes one condition. Raise the hump, and their fronts get steeper: a far higher one would break into a shock.
