# group: Applications / Flow and the earth
# picture: space-time
title Korteweg-de Vries: solitons collide

x in [-25, 25]
t in [0, 12]
periodic x
param fast = 2 in [1.4, 3]
param slow = 0.6 in [0.5, 1]
let soliton(c, s) = c/2*sech(sqrt(c)/2*s)^2

u_t + 6*u*u_x + u_xxx = 0

u = soliton(fast, x + 14) + soliton(slow, x + 4) at t = 0

tol 1e-3
report mass = integral(u)

note A soliton of speed $c$ has height $c/2$. The tall one overtakes the low one, and both come out unchanged but for a shift.
note Bring the speeds together, and they trade places without ever merging.
