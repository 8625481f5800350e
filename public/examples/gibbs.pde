# group: First course / Heat
title Gibbs' overshoot, and how heat removes it

x in [0, 2*pi]
t in [0, 0.1]
periodic x
param terms = 8 in [1, 25] step 1

u_t = u_xx

u = 4/pi*sum(k, 1, terms, sin((2*k - 1)*x)/(2*k - 1)) at t = 0

tol 1e-3
report highest = maximum(u)

note A Fourier series of a square wave overshoots by 9% of the jump, however many `terms` it has. Diffusion damps the highest terms first, so the overshoot is gone at once.
note Raise `terms`: the ears get thinner, but no lower.
