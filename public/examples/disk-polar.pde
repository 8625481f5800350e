# group: First course / Steady states
title A disk in polar coordinates

coordinates polar
r in [0, 1]
theta in [0, 2*pi]
periodic theta
param m = 3 in [1, 8] step 1
param q = 2 in [0, 8]

-lap(u) = q
u = cos(m*theta) at r = 1
exact u = r^m*cos(m*theta) + q*(1 - r^2)/4

method fd

note The rim is held at $\cos m\theta$. The more waves it has, the less of them reaches the centre. The centre needs no condition.
