# An equation of non-negative characteristic form (Cangiani, Chapman, Georgoulis and Jensen, section 3): parabolic above
# y = 0, purely hyperbolic below, with a solution that jumps across that line. The right and bottom sides take no
# condition. Figures: the exact solution (checked symbolically). A penalty that does not vanish on y = 0 glues the
# two halves together and fails.
title Diffusion in half of the square
x in [-1, 1]
y in [-1, 1]

let k = if(y > 0, x^2, 0)
exact u = sin(pi*(1 + y)/2)*exp(-x - if(y > 0, pi^2*x^3/12, 0))

u_x + u = (k*u_y)_y
u = exact(u) on left
u = 0 on top

mesh 4, 4
tol 1e-5
report above = u(-0.7, 0.05)
report below = u(-0.7, -0.05)

#> method is dg
#> errors.u.l2 < 1e-4
#> effectivity.u in [0.3, 3]
#> reports.above = 2.661843 within 5e-4
#> reports.below = 2.007545 within 5e-4
#> dofs < 6000
