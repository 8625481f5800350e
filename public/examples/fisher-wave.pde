# group: Applications / Biology
title Fisher's equation: an invasion

x in [0, 60]
t in [0, 20]
param D = 1 in [0.1, 2]
param r = 1 in [0.2, 2]

u_t = D*u_xx + r*u*(1 - u)

u = exp(-x^2) at t = 0
u_x = 0 on boundary

report speed = integral(u_t)

note A population grows and spreads into empty land. The front's speed tends to $2\sqrt{D r}$ from below.
note Change $D$ and $r$, and compare the formula with `speed` under **Reports**.
