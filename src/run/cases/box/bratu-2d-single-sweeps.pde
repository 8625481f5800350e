# Lower branch of the Bratu problem, one SIP iteration per linearisation (the NAG document D03UB).
# The figures solve the five-point equations on this mesh (Newton's method with a direct solver). On 64 and 128
# intervals the centre value is 0.797069 and 0.797099. Single sweeps need 66 iterations; Newton's method with each
# linear system iterated to the same tolerance needs 186.
title The Bratu problem in a square
x in [0, 1]
y in [0, 1]
param lambda = 6 in [0, 6.8]

lap(u) + lambda*exp(u) = 0
u = 0 on boundary
guess u = 0

method fd adapt=off
mesh 32, 32
solver sip accel=1 sweeps=1 tol=1e-8

report centre = u(0.5, 0.5)
report quarter = u(0.25, 0.25)

#> stats.iterations <= 100
#> reports.centre = 0.7969499 within 2e-6
#> reports.quarter = 0.4461353 within 2e-6
