# group: Applications / Chemistry and materials
title Melting ice: a Stefan problem

x in [0, 1]
t in [0, 2]
param St = 1 in [0.1, 5] log
unknown u, s(t)

s^2*u_t - x*s*s'*u_x = u_xx
s*s' = -St*u_x(1, t)

u = 1 - x at t = 0
s = 0.1 at t = 0
u = 1 at x = 0
u = 0 at x = 1

method fd
report front = s

note Water fills $0 < y < s(t)$, and the heat that reaches the ice moves the front $s$. With $x = y/s$ the interval stays fixed, and the front becomes an ODE coupled to the heat equation.
note Raise the Stefan number: the front is faster, but still moves as $\sqrt{t}$.
