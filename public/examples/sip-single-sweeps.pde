# group: From the papers / In boxes
# source: NAG D03UB
title One sweep at a time in a cube

x in [0, 1]
y in [0, 1]
z in [0, 1]
param lambda = 20 in [1, 30] log

lap(u) + lambda*exp(-u) = 0
u = 0 on boundary

method fd adapt=off
mesh 16, 16, 16
solver sip sweeps=1 tol=1e-6
tol 3e-3
report centre = u(0.5, 0.5, 0.5)

note NAG's routine D03UB makes a single sweep of Stone's procedure, so that a nonlinear problem can be linearised afresh after each. Here that is `sweeps=1`. Its own example is that of D03EC, which is linear.
note Remove it, and compare the iterations under **Residuals**. Raise $\lambda$, and the source that dies as $u$ rises flattens the top.
