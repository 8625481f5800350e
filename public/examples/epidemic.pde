# group: Applications / Biology
title An epidemic crosses a country

x in [0, 40]
t in [0, 18]
param R0 = 2.5 in [0.5, 4]
param D = 0.5 in [0.1, 1]

S_t = D*S_xx - R0*S*I
I_t = D*I_xx + R0*S*I - I

S = 1 at t = 0
I = 0.1*exp(-x^2) at t = 0
S_x = 0 on boundary
I_x = 0 on boundary

tol 1e-3
report infected = integral(I)

note Infection $I$ spreads from the left through the susceptible $S$, as a wave of speed $2\sqrt{D(R_0 - 1)}$. Some are never infected.
note Lower $R_0$ below 1, and the outbreak dies where it began.
