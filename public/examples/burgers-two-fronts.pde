# group: First course / Waves
# source: Wang
title Burgers' equation: two fronts merge

x in [0, 1]
t in [0, 1]
param eps = 3e-3 in [1e-4, 1e-1] log

u_t = eps*u_xx - u*u_x

u = exact(u) at t = 0
u = exact(u) on boundary

# Three exponentials by the Cole-Hopf transform.
# Taking out the least exponent m prevents overflow.
let A = 0.05*(x - 0.5 + 4.95*t)/eps
let B = 0.25*(x - 0.5 + 0.75*t)/eps
let C = 0.5*(x - 0.375)/eps
let m = min(A, min(B, C))
let w(s) = exp(m - s)
exact u = (0.1*w(A) + 0.5*w(B) + w(C))/(w(A) + w(B) + w(C))

note The taller front is faster, and overtakes the other near $t = 0.55$. Watch the mesh points travel with them.
note Lower $\varepsilon$ to make the fronts thinner: the points crowd closer, but hardly any are added.
