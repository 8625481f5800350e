# group: First course / Heat
title The heat equation

x in [0, 1]
t in [0, 1]
param k = 0.05 in [0.005, 1] log
param n = 6 in [2, 20] step 1

u_t = k*u_xx

u = sin(pi*x) + 0.4*sin(n*pi*x) at t = 0
u = 0 on boundary

exact u = exp(-k*pi^2*t)*sin(pi*x) + 0.4*exp(-k*(n*pi)^2*t)*sin(n*pi*x)
report heat = integral(u)

note A rod with cold ends. Each sine mode decays at the rate $k (n\pi)^2$, so the ripple is gone long before the hump.
note Raise $n$ and see how much sooner it goes.
