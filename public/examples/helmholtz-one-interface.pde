# group: From the papers / In boxes
# source: Bhal, Nandi and Rababah
title Helmholtz: collocation across a jump

x in [0, 1]
y in [0, 1]
param cells = 16 in [4, 32] step 2
let w2 = if(x < 0.5, 25, 100)
exact u = cos(pi*x)*cos(pi*y) + if(x < 0.5, 0, x)

lap(u) + w2*u = (w2 - 2*pi^2)*cos(pi*x)*cos(pi*y) + if(x < 0.5, 0, w2*x)

u_x = 0 at x = 0
u_x = 1 at x = 1
u_y = 0 on bottom, top
jump(u) = 0.5 at x = 0.5
jump(u_x) = 1 at x = 0.5

method osc adapt=off
mesh cells, cells
report corner_error = abs(u(0, 1) + 1)

note Example 4.1 of Bhal, Nandi and Rababah. On 16 by 16 cells the error in the corner is their $5.94 \cdot 10^{-6}$.
note Halve `cells`, and it grows sixteenfold: the jumps cost no order.
