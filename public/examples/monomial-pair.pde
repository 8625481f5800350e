# group: From the papers / On a line
# source: Nokonechny, Keast and Muir
title A nonlinear pair by monomial collocation

x in [0, 1]
t in [0, 1]
param source = 10 in [6, 12]

u_t = (v^2*u_x)_x - u*v - u^2 + source
v_t = (u^2*v_x)_x + u_xx + u*v - v^2

u = 0.5*(x + 1) at t = 0
v = pi at t = 0
u = 0.5 at x = 0
v = pi at x = 0
u_x + sin(u*v) = 0.5 at x = 1
v_x - cos(u*v) = 1 at x = 1

method monomial degree=3 adapt=off
mesh 30
tol 1e-3
report right = u(1, t)

note Table 1 of Nokonechny, Keast and Muir: cubics on 30 equal intervals, with nonlinear conditions at the right end. At $t = 1$ both give $u(1) \approx 1.65$.
note Change `source`, or raise the degree and take fewer intervals.
