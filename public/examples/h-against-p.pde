# group: Numerical lessons
title Finer cells or higher degree?

x in [0, 1]
param waves = 1 in [1, 4] step 1
exact u = exp(sin(2*pi*waves*x))

-u'' + u = exact(-u'' + u)

u = 1 on boundary

method bspline
plot error = u - exact(u)
study convergence mesh
study convergence degree

note Two studies of one smooth problem. Halving the cells divides the error by a fixed factor, while each added degree does so too, for far fewer unknowns.
note Raise `waves`: neither converges until the mesh has a few points for each wave.
