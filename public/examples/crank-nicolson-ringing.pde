# group: Numerical lessons
title Crank-Nicolson rings

x in [0, 1]
t in [0, 0.1]
param dt = 0.01 in [0.0002, 0.02] log

u_t = u_xx

u = exp(-((x - 0.5)/0.04)^2) at t = 0
u = 0 on boundary

stepper crank-nicolson dt=dt
tol 1e-3
report middle = u(0.5, t)

note With long steps Crank-Nicolson is stable, but does not damp the shortest waves: it flips their sign at each step. The warning about the step is the lesson.
note Shorten `dt`, or write `euler` for `crank-nicolson`: less accurate on smooth data, but it never rings.
