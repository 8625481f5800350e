# group: Applications / Finance
title Vasicek: the price of a bond

r in [-0.05, 0.2]
t in [0, 10]
param a = 0.3 in [0.1, 1]
param mean = 0.05 in [0, 0.1]
param sigma = 0.02 in [0.01, 0.05]
let B = (1 - exp(-a*t))/a

P_t = sigma^2/2*P_rr + a*(mean - r)*P_r - r*P

P = 1 at t = 0
P_r = -B*P on boundary
exact P = exp((mean - sigma^2/(2*a^2))*(B - t) - sigma^2*B^2/(4*a) - B*r)

report price = P(0.03, t)

note A bond pays 1 after the time $t$, while the interest rate $r$ wanders about its mean. The price falls with both.
note A faster pull `a` back to the mean makes today's rate matter less.
