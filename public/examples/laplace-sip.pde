# group: From the papers / In boxes
# source: NAG D03EB
# picture: contours
title Stone's strongly implicit procedure

x in [0, 1]
y in [0, 1]
param a = 3 in [0.3, 100] log

lap(u) = 0
u = exp(2*x)*sin(2*y) on boundary
exact u = exp(2*x)*sin(2*y)

method fd adapt=off
mesh 48, 48
solver sip accel=a tol=1e-8

note Nine parameters take turns, each best for another wavelength of the error, so the residual falls in waves. This is the method of NAG's routine D03EB. Move $a$: too large is slow, and too small diverges.
