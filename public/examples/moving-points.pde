# group: From the papers / On a line
# source: NAG D03PP
title Burgers' fronts on 61 moving points

x in [0, 1]
t in [0, 1]
param eps = 0.005 in [0.004, 0.05] log
let A = exp(-0.05*(x - 0.5 + 4.95*t)/eps)
let B = exp(-0.25*(x - 0.5 + 0.75*t)/eps)
let C = exp(-0.5*(x - 0.375)/eps)
exact u = (0.1*A + 0.5*B + C)/(A + B + C)

u_t = eps*u_xx - u*u_x

u = exact(u) at t = 0
u = exact(u) on boundary

let curvature = sqrt(abs(u_xx))
method fd grow=off monitor=curvature every=3 ratio=1.5 share=2
mesh 60
stepper bdf tol=5e-5
tol 1e-2

note The example of NAG's routine D03PP. The number of points is fixed, and every third step they move to where the curvature is. Open **Mesh** to see their paths.
note Write `adapt=off` for all the options, and the same points, at rest, miss the fronts.
