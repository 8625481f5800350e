# group: Applications / Chemistry and materials
title Allen-Cahn: phases separate

x in [0, 1]
t in [0, 20]
param eps = 1e-4 in [1e-6, 1e-2] log

u_t = eps*u_xx + u - u^3

u = 0.05*cos(5*pi*x) + 0.03*cos(8*pi*x) at t = 0
u_x = 0 on boundary

report energy = integral(eps/2*u_x^2 + (1 - u^2)^2/4)

note A faint ripple grows into plateaus at $u = \pm 1$, parted by walls of width $\sqrt{\varepsilon}$. With a larger $\varepsilon$ neighbouring walls meet and vanish. The energy only falls.
