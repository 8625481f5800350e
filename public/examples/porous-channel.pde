# group: From the papers / On a line
# source: NAG, parabolic equations
title Flow in a porous channel

x in [-1, 1]
t in [0, 0.3]
param R = 1 in [0, 20]

0 = psi_xx - omega
omega_t = omega_xx + R*(omega*psi_x - psi*omega_x)

omega = pi^2/4*sin(pi*x/2) at t = 0
psi = -x on boundary
psi_x = 0 on boundary

method chebyshev
report shear = omega(1, t)

note The stream function $\psi$ has two conditions at each wall, and the vorticity $\omega$ has none: conditions are counted over the whole system.
note This is Example 2 of NAG's module for parabolic equations. Raise the Reynolds number $R$, and watch the `shear` at the wall.
