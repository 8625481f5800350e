# group: First course / Heat
title A hot block in an insulated rod

x in [0, 1]
t in [0, 0.05]
param width = 0.2 in [0.02, 0.5]

u_t = u_xx

u = if(abs(x - 0.4) < width/2, 1, 0) at t = 0
u_x = 0 on boundary

report heat = integral(u)
report hottest = maximum(u)

note The jumps are smoothed at once, and the total heat never changes. The mesh starts crowded at the jumps and then relaxes.
note Narrow the block, and it soon looks like a Gaussian.
