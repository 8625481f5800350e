# group: Applications / Flow and the earth
# picture: space-time
title Traffic meets a jam

x in [0, 10]
t in [0, 8]
periodic x
param traffic = 0.25 in [0.05, 0.6]
param nu = 0.02 in [0.005, 0.2] log

rho_t + (rho*(1 - rho))_x = nu*rho_xx

rho = traffic + (0.95 - traffic)*exp(-(x - 5)^2) at t = 0

tol 1e-3
report cars = integral(rho)

note Cars drive at the speed $1 - \rho$. A shock forms where they run into the dense stretch, and a fan opens where they leave it.
note Raise `traffic` past 0.5, and the jam moves backwards though every car moves on.
