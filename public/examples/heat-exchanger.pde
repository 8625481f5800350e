# group: Applications / Flow and the earth
title A counterflow heat exchanger

x in [0, 1]
t in [0, 4]
param k = 2 in [0.1, 5]

hot_t + hot_x = k*(cold - hot)
cold_t - 0.5*cold_x = k*(hot - cold)

hot = 0 at t = 0
cold = 0 at t = 0
hot = 1 - exp(-4*t^2) at x = 0
cold = 0 at x = 1

method keller
tol 1e-3
report recovered = cold(0, t)

note Two streams run in opposite directions and trade heat. Each takes a condition only where it enters. Keller's box scheme is made for such first-order systems.
note Raise $k$, and see how much more heat is `recovered`.
