# group: From the papers / On a line
# source: Danumjaya and Nandakumaran
title Cahn-Hilliard by cubic collocation

x in [-1, 1]
t in [0, 0.3]
param gamma = 0.02 in [0.005, 0.3] log

u_t + gamma*u_xxxx = (u^3/3 - u)_xx

u = -sin(pi*x) at t = 0
u = 0 on boundary
u_xx = 0 on boundary

method monomial degree=3 adapt=off
mesh 80
stepper radau
tol 1e-3

report energy = integral(gamma/2*u_x^2 + u^4/12 - u^2/2)
report mass = integral(u)

note The scheme of Danumjaya and Nandakumaran: the equation is split into two of second order, collocated by cubics and stepped by Radau IIA. A smaller $\gamma$ makes the wall between the phases steeper.
