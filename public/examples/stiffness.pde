# group: Numerical lessons
title Stiffness: a fast mode that has died

t in [0, 10]
param lambda = 50 in [1, 1e7] log

y' = -lambda*(y - cos(t)) - sin(t)

y(0) = 0
exact y = cos(t) - exp(-lambda*t)

note Every solution falls on to $\cos t$ at the rate $\lambda$. An explicit method would need steps under $2/\lambda$ for ever after; see under **Steps** how long the implicit ones are.
note Raise $\lambda$ a thousandfold: the number of steps hardly changes.
