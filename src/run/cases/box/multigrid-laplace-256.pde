# Example 1 of the NAG document nag_pde_ell_mg, finest level: 11 cycles, root mean square error
# below 1e-13. The five-point formula is exact for this solution (verified symbolically), so all error is algebraic.
title Multigrid on a problem with no discretisation error
x in [0, 1]
y in [0, 1]

-(u_xx + u_yy) = 0
u = x^2 - y^2 on boundary
exact u = x^2 - y^2

method fd adapt=off
mesh 256, 256
solver multigrid tol=1e-6

#> method is fd
#> stats.iterations in [8, 12]
#> errors.u.max < 1e-10
