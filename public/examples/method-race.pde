# group: Numerical lessons
title A race of methods

x in [0, 1]
t in [0, 0.5]
param eps = 0.03 in [0.005, 0.1] log
exact u = (1 - tanh((x - 0.3 - t/2)/(4*eps)))/2

u_t + u*u_x = eps*u_xx

u = exact(u) at t = 0
u = exact(u) on boundary

study race

note Every method that takes this front solves it at several tolerances. For two digits they are all alike; for six, high order wins by far.
note Thin the front with $\varepsilon$, and methods whose mesh moves pull ahead.
