# group: Applications / Flow and the earth
# picture: space-time
title Measured weather warms the soil

x in [0, 10]
t in [0, 24]
param kappa = 1.3 in [0.3, 4] log
let weather = table("soil-temperature.csv", t)

T_t = kappa*T_xx

T = 10 - 8*exp(-(x/2.5)^2) at t = 0
T = weather at x = 0
T_x = 0 at x = 10

tol 1e-3
report surface = T(0, t)
report cellar = T(4, t)

note The surface follows a table of monthly temperatures, `soil-temperature.csv`, which is attached under the editor. Depth is in metres and time in months.
note The seasons fade and lag with depth: at 4 m the warmest month is in autumn. Drop a file of the same name on the page to use your own readings; these are made up.
