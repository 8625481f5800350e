# group: Applications / Structures
title A vibrating beam

x in [0, 1]
t in [0, 0.7]
param damping = 0 in [0, 5]

w_tt + damping*w_t + w_xxxx = 0

w = sin(pi*x) + 0.3*sin(2*pi*x) at t = 0
w_t = 0 at t = 0
w = 0 on boundary
w_xx = 0 on boundary

report energy = integral(w_t^2 + w_xx^2)/2

note On a string the second mode is twice as fast as the first. On a beam it is four times as fast.
note Add `damping`, and watch the `energy` fall.
