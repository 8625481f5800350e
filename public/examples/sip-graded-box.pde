# group: From the papers / In boxes
# source: NAG D03EC
title Stone's procedure in a graded box

x in [0, 6]
y in [0, 10]
z in [0, 15]
param a = 1 in [1, 50] log
exact u = exp((x - z)/10)*cos(sqrt(2)*y/10)

lap(u) = 0
u = exact(u) on boundary

method fd adapt=off
mesh x = 6*s*(15*s + 1)/16 for 15
mesh y = 10*s*(19*s + 1)/20 for 19
mesh z = 15*s*(23*s + 1)/24 for 23
solver sip accel=a tol=1e-6

note The example of NAG's routine D03EC: Laplace's equation on 16 by 20 by 24 unevenly spaced points. **Residuals** shows its twelve iterations.
note Raise the factor $a$, and it takes more of them.
