# group: Numerical lessons
# picture: mesh
title The L-shape and its corner

domain polygon((0,0), (1,0), (1,1), (-1,1), (-1,-1), (0,-1))
param digits = 5 in [2, 6] step 1
let angle = atan2(-x - y, y - x) + 3*pi/4
exact u = (x^2 + y^2)^(1/3)*sin(2*angle/3)

lap(u) = 0
u = exact(u) on boundary

tol 10^(-digits)

note The gradient of $u = r^{2/3} \sin(2\theta/3)$ is unbounded at the inner corner. Step through the refinements: cells shrink towards the corner, and degrees rise away from it.
note Ask for more `digits`, or add the line `method dg adapt=h` and compare the unknowns.
