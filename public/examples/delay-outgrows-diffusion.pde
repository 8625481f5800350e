# group: From the papers / On a line
# source: Lubo and Duressa
# picture: space-time
title A delayed source outgrows diffusion

x in [0, pi]
t in [0, 6]
param a1 = 1 in [0.1, 4]
param a2 = 2 in [-4, 4]

u_t = a1*u_xx + a2*u(x, t - 1)

u = sin(x) for t <= 0
u = 0 on boundary

method fem
tol 1e-3
report middle = u(pi/2, t)

note Example 6.1 of Lubo and Duressa. They call it stable, but it breaks their own criterion, and grows. The warning gives the rate, $e^{0.375\,t}$.
note Lower $a_2$ below $a_1$, and diffusion wins.
