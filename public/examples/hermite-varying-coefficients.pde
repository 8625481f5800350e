# group: From the papers / On a line
# source: Lubo
title Hermite cubics with varying coefficients

x in [0, pi]
param cells = 16 in [4, 64] step 1
exact u = sin(x)

u'''' - (1 + x)*u'' + cos(x)*u = sin(x)*(2 + x + cos(x))

u = 0 on boundary
u' = 1 at x = 0
u' = -1 at x = pi

method hermite degree=3 adapt=off
mesh cells
tol 1e-3

note Example 4.3 of Lubo. On 16 cells the error is $2.5 \cdot 10^{-6}$, where the paper's table has $7.8 \cdot 10^{-7}$.
note Double `cells`, and it falls sixteenfold.
