# group: From the papers / Discontinuous Galerkin
# source: Feng and Karakashian
# picture: mesh
title A drop rounds off

x in [0, 1]
y in [0, 1]
t in [0, 0.05]
param eps = 0.08 in [0.04, 0.1]
param long = 0.7 in [0.45, 0.8]

u_t + lap(eps*lap(u) - (u^3 - u)/eps) = 0

u = tanh(2.5*(1 - (x/long)^2 - (y/0.4)^2)) at t = 0
dn(u) = 0 on boundary
dn(lap(u)) = 0 on boundary

method dg cells=boxes
tol 5e-3

note The Cahn-Hilliard equation as Feng and Karakashian scale it, for a quarter of an elliptical drop. Its surface shortens while its area stays.
note The mesh follows the interface. `mass` keeps its value to rounding through every change of mesh, and `energy` falls.
note Try a thinner interface, or their second scheme: add `nonlinear=imex` and the line `stepper euler dt=0.001`.
