# Cangiani, Chapman, Georgoulis and Jensen, section 5.2. Figures: the solvent in place is exactly 0.018 t until it reaches
# the producer; the problem is symmetric about the diagonal; c is 1 behind the front and 0 far from it. The sum of
# unknowns over the 500 steps is from table 5.1. An independent implementation gives 319620 for it, and corner values
# between -0.50 and 1.30 at these times: the scheme has no limiter.
title Quarter five-spot
x in [0, 1]
y in [0, 1]
t in [0, 2]
unknown p, c
param M = 41 in [1, 100] log
param phi = 0.1
param K = 0.0288
param dmol = 1.8e-6
param dlong = 1.8e-4
param dtrans = 1.8e-5

let qin = if(x > 15/16 and y > 15/16, 0.018*256, 0)
let qout = if(x < 1/16 and y < 1/16, 0.018*256, 0)
let mu = (1 + (M^0.25 - 1)*min(max(c, 0), 1))^(-4)
let v = -(K/mu)*grad(p)
let speed = sqrt(dot(v, v) + 1e-30)
let D = phi*((dmol + dtrans*speed)*[[1, 0], [0, 1]] + (dlong - dtrans)*outer(v, v)/speed)

div(v) = qin - qout
phi*c_t + dot(v, grad(c)) - div(D*grad(c)) + qin*c = qin

dot(v, normal) = 0 on boundary
dot(D*grad(c), normal) = 0 on boundary
c = 0 at t = 0

method miscible degree=1 adapt=off region=auto jumptol=1e-3 every=5
mesh 16, 16
stepper euler dt=0.004
verify off
output t = 0.5, 1, 1.52
report solvent = integral(phi*c)
report behind = c(0.90625, 0.90625, t)
report far = c(0.21875, 0.78125, t)
report skew = c(0.59375, 0.78125, t) - c(0.78125, 0.59375, t)
report lowest = minimum(c)
report highest = maximum(c)

#> method is miscible
#> reports.solvent at 0.5 = 0.009 within 1e-6
#> reports.solvent at 1 = 0.018 within 1e-6
#> reports.solvent at 1.52 = 0.02736 within 1e-6
#> reports.solvent at 2 = 0.036 within 1e-4
#> reports.behind at all = 1 within 5e-3
#> reports.far at all = 0 within 5e-3
#> reports.skew at all = 0 within 1e-4
#> reports.lowest at all > -0.65
#> reports.highest at all < 1.4
#> stats.steps = 500 within 0
#> stats.dofsum = 323488 within 4%
