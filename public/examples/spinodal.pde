# group: Applications / Chemistry and materials
title Spinodal decomposition

x in [0, 1]
y in [0, 1]
t in [0, 0.05]
periodic x
periodic y
param mean = 0 in [-0.4, 0.4]
param eps = 0.025 in [0.02, 0.04]
param seed = 1 in [1, 20] step 1
let mu = u^3 - u - eps^2*lap(u)

u_t = lap(mu)

u = mean + 0.3*noise(seed) at t = 0

method dg degree=3 cells=boxes adapt=off nonlinear=imex
mesh 12, 12
stepper euler dt=0.0005
tol 0.1
verify off

note An almost even mixture separates into two phases, $u = \pm 1$, and then coarsens. Under Reports, `mass` stays and `energy` falls.
note Move `mean` away from 0 and the maze turns into drops. The early growth magnifies every error, so this run is for its look.
