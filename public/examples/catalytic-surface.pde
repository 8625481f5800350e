# group: From the papers / On a line
# source: Wang
title A catalytic surface ignites

x in [0, 1]
t in [0, 12]
param R = 1000 in [100, 1500] log
let free = 1 - p - q

a_t = -a_x + 1.5*p - 30*a*free + a_xx/100
b_t = -b_x + 1.2*q - 30*b*free + b_xx/100
p_t = 30*a*free - 1.5*p - R*p*q*free^2 + p_xx/100
q_t = 30*b*free - 1.2*q - R*p*q*free^2 + q_xx/100

a = 1.04 at t = 0
b = 0.96 at t = 0
p = 0 at t = 0
q = 0 at t = 0
a_x/100 = a - 1.04 at x = 0
b_x/100 = b - 0.96 at x = 0
a_x = 0 at x = 1
b_x = 0 at x = 1
p_x = 0 on boundary
q_x = 0 on boundary

method bspline
tol 1e-3

note Problem 6 of Wang's thesis. Two gases $a$ and $b$ flow over a surface, settle on it as $p$ and $q$, and react there. Near $t = 9.5$ a front ignites, and the mesh follows it.
note Lower the rate $R$ for a gentler front.
