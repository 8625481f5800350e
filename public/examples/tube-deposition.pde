# group: From the papers / On a line
# source: Dew and Walsh
title Charged particles settle in a tube

coordinates cylindrical
r in [0, 1]
t in [0, 0.2]
param alpha = 1 in [0.1, 4]

(r^2*E_r)_r/r = 4*alpha*(n + r*n_r)
(1 - r^2)*n_t = (r*(n_r - E*n))_r/r

E = 2*alpha*r at t = 0
n = 1 - r^60 at t = 0
E = 0 at r = 0
E + r*E_r = 0 at r = 1
n = 0 at r = 1

method fd
tol 1e-3
report carried = 4*integral((1 - r^2)*n)

note Problem 2 of Dew and Walsh: an elliptic equation for the field $E$ beside a parabolic one for the density $n$, with time as the distance along the tube. A layer grows from the wall.
note Raise the charge $\alpha$, and the particles drive one another to the wall. The start is rounded off at the wall, where theirs jumps.
