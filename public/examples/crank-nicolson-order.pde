# group: Numerical lessons
title Crank-Nicolson is second order

x in [0, 1]
t in [0, 1]
param k = 0.2 in [0.05, 0.5]

u_t = k*u_xx

u = sin(pi*x) at t = 0
u = 0 on boundary
exact u = exp(-k*pi^2*t)*sin(pi*x)

stepper crank-nicolson
study convergence step

note The study halves the time step again and again. Each halving divides the error by four: a slope of 2.
note Write `euler` for `crank-nicolson`, and the slope is 1.
