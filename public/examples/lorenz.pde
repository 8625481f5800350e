# group: First course / Ordinary equations
# picture: phase
title The Lorenz attractor

t in [0, 20]
param sigma = 10 in [1, 20]
param rho = 28 in [1, 32]
param beta = 8/3 in [0.5, 5]

x' = sigma*(y - x)
y' = x*(rho - z) - y
z' = x*y - beta*z

x(0) = 1
y(0) = 1
z(0) = 1

note Nearby paths part by a factor of ten every two or three units of time. Lengthen the run to 60, and the check says up to which time the answer can be trusted. Below $\rho = 24$ the path can settle.
