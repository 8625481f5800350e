# group: From the papers / On a line
# source: Lubo and Duressa
# picture: space-time
title Diffusion with delayed feedback

x in [0, pi]
t in [0, 12]
param a = -2 in [-4, 2]
param tau = 1 in [0.2, 2]

u_t = u_xx + a*u(x, t - tau)

u = sin(x) for t <= 0
u = 0 on boundary

method fem
tol 1e-3
report middle = u(pi/2, t)

note The slowest mode obeys $y' = -y + a\,y(t - \tau)$. For $a = -2$ it decays while $\tau < 1.209$, and oscillates ever more strongly beyond that.
note The equation is that of Lubo and Duressa, with their linear elements. Move $\tau$ across the threshold, and Fluxion tells you that the equation is unstable.
