# group: Applications / Structures
title A tapered cantilever

x in [0, 1]
param taper = 0.5 in [0, 0.9]
param P = 1 in [-2, 2]
let EI = (1 - taper*x)^3

(EI*w_xx)_xx = -1

w = 0 at x = 0
w_x = 0 at x = 0
w_xx = 0 at x = 1
(EI*w_xx)_x = P at x = 1

report tip = w(1)
report moment = w_xx(0)

note A beam is clamped at the left, and sags under its own weight and a force $P$ on its free end. Tapering changes the sag a great deal, and the moment at the wall not at all.
