# group: From the papers / On a line
# source: Gobbert, Muscedere, Seidman and Spiteri
# picture: log
title Robertson's stiff kinetics

t in [0, 4e11]
param k1 = 0.04 in [0.004, 0.4] log
param k2 = 3e7 in [1e6, 1e9] log
param k3 = 1e4 in [1e3, 1e5] log

u' = -k1*u + k3*v*w
v' = k1*u - k3*v*w - k2*v^2
w' = k2*v^2

u(0) = 1
v(0) = 0
w(0) = 0
keep u >= 0
keep v >= 0
keep w >= 0

report mass = u + v + w

note Three reactions whose rates are nine orders of magnitude apart, over sixteen decades of time. The keep lines stop a concentration from dipping below zero, where these equations blow up. The mass stays 1.
note This is the test of Gobbert, Muscedere, Seidman and Spiteri. Lower $k_2$, and more of the short-lived $v$ builds up.
