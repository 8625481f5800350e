# group: Applications / Chemistry and materials
# picture: space-time
title Cahn-Hilliard: an alloy unmixes

x in [0, 2*pi]
t in [0, 10]
periodic x
param gamma = 0.02 in [0.005, 0.2] log
let mu = u^3 - u - gamma*u_xx

u_t = mu_xx

u = 0.1 + 0.1*sin(3*x) + 0.08*cos(4*x) + 0.05*sin(x) at t = 0

report mass = integral(u)
report energy = integral(gamma/2*u_x^2 + (u^2 - 1)^2/4)

note A nearly even mixture parts into phases at $u = \pm 1$, and small domains then feed large ones. The mass stays, and the energy falls by a step each time a domain vanishes.
note Raise $\gamma$ for wider walls, which meet sooner.
