# group: Applications / Chemistry and materials
title Gray-Scott: spots that divide

x in [0, 1]
y in [0, 1]
t in [0, 1500]
periodic x
periodic y
param F = 0.03 in [0.02, 0.06]
param k = 0.062 in [0.05, 0.066]
let seed = exp(-150*((x - 0.45)^2 + 0.5*(y - 0.5)^2)) + exp(-250*((x - 0.6)^2 + (y - 0.62)^2))

u_t = 4e-5*lap(u) - u*v^2 + F*(1 - u)
v_t = 2e-5*lap(v) + u*v^2 - (F + k)*v

u = 1 - 0.6*seed at t = 0
v = 0.35*seed at t = 0

method fd adapt=off
mesh 128, 128
tol 0.15
verify off

note Spots grow and divide as they spread over the square. The feed $F$ and the loss $k$ decide between spots, worms and mazes.
note Every split magnifies small errors, so this run is loose and unchecked: trust the look of the pattern, and not the place of each spot. Press **Draw** to drop seeds of $v$.
