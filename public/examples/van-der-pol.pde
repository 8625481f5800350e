# group: First course / Ordinary equations
# picture: phase
title Van der Pol's limit cycle

t in [0, 40]
param mu = 2 in [0.1, 10] log
param x0 = 0.1 in [-4, 4]

x' = y
y' = mu*(1 - x^2)*y - x

x(0) = x0
y(0) = 0

note Small swings are pumped up and large ones damped, so every start ends on one closed curve. Raise $\mu$ for slow creeps and sudden jumps.
