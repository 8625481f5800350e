# group: First course / Heat
# picture: early
title Heat spreading in a square

x in [0, 1]
y in [0, 1]
t in [0, 1]
param D = 0.05 in [0.005, 0.5] log
param a = 0.35 in [0.1, 0.9]

u_t = D*lap(u)

u = exp(-20*((x - a)^2 + (y - 0.6)^2)) at t = 0
dn(u) = 0 on boundary

report heat = integral(u)
report peak = maximum(u)

note A warm spot in a plate whose edges are insulated. The peak flattens, and the total heat stays as it was.
note Press **Draw** to drop more warm spots, or to hold a side cold.
