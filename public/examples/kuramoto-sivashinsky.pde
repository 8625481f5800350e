# group: Applications / Flow and the earth
# picture: space-time
title Kuramoto-Sivashinsky: a wrinkled flame

x in [0, L]
t in [0, T]
periodic x
param L = 50 in [20, 100]
param T = 40 in [10, 300]

u_t + u*u_x + u_xx + u_xxxx = 0

u = cos(2*pi*x/L) + 0.5*sin(6*pi*x/L + 1) at t = 0

tol 1e-3

note Long waves grow, short ones are damped, and the result is chaos; the space-time picture shows it best. Raise $T$: the run is still drawn to its end, and the status line says up to which time it can be trusted.
