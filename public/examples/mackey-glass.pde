# group: Applications / Biology
title Mackey-Glass: blood cells made with a delay

t in [0, 500]
param tau = 17 in [2, 30]

y' = 0.2*y(t - tau)/(1 + y(t - tau)^10) - 0.1*y

y = 1.2 for t <= 0

note Production answers to the count of a time $\tau$ ago. A short delay gives a steady count, $\tau = 10$ a regular cycle, and $\tau = 17$ chaos.
