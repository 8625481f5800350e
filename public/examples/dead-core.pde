# group: Applications / Chemistry and materials
title A dead core

x in [0, 1]
t in [0, 0.15]
param k = 48 in [5, 200] log

u_t = u_xx - k*sqrt(u)

u = 1 at t = 0
u = 1 at x = 0
u_x = 0 at x = 1
keep u >= 0

report total = integral(u)

note A reaction of order one half uses up its reactant in a finite time, so beyond some depth nothing is left at all. The keep line makes sure that the square root never sees a negative value.
note Raise $k$, and the dead core reaches nearer to the surface.
