# Solution u2 of Georgoulis and Virtanen: ten oscillations, adaptive quadratics, and the step
# control that never rejects. The exact solution is checked by substitution. The outputs sit on its peaks (L2 norm 0.01726)
# and on two zeros. The bound is the largest error the paper's adaptive run reaches, 0.0037.
title Fourth-order diffusion, fast oscillation, explicit step control
x in [0, 1]
y in [0, 1]
t in [0, 1]

u_t + lap(lap(u)) = exact(u_t + lap(lap(u)))

u = 0 at t = 0
u = 0 on boundary
dn(u) = 0 on boundary
exact u = sin(20*pi*t)*sin(pi*x)^2*sin(pi*y)^2*exp(-10*(x^2 + y^2))

method dg degree=2 sigma0=20 xi0=20 timecontrol=explicit timenorm=max bulk=0.75
stepper euler
tol 3e-3
output t = 0.025, 0.275, 0.5, 0.725, 0.975

#> method is dg
#> errors.u.l2 at all < 0.0037
