# group: From the papers / In boxes
# source: NAG D03EB
# picture: contours
title Stone's procedure on a graded grid

x in [0, 15]
y in [0, 45]
param a = 1 in [0.5, 50] log
exact u = exp((1 + x)/45)*cos(y/45)

lap(u) = 0
u = exact(u) on boundary

method fd adapt=off
mesh x = [0, 1, 3, 6, 10, 15]
mesh y = [0, 1, 3, 6, 10, 15, 21, 28, 36, 45]
solver sip accel=a tol=1e-6

note The example of NAG's routine D03EB: Laplace's equation on 6 by 10 unevenly spaced points. **Residuals** shows its seven iterations, from 1.427 down to $5.467 \cdot 10^{-8}$.
note Raise the factor $a$, and it takes more of them.
