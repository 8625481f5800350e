# Gobbert, section 4, on its grid and with the settings of Table 4.4 (a) (408 steps). The
# peak 5.4211 is printed in its tables. The rest is an independent computation on 512, 1024 and 2048 intervals, which
# agree to 1e-5.
title Three reaction fronts merge into one
x in [0, 1]
t in [0, 20]
param lam = 1e6 in [1e3, 1e7] log

u_t = u_xx - lam*u*v - u*w
v_t = v_xx - lam*u*v
w_t = w_xx + lam*u*v - u*w

u = if(x <= 0.25, 6.4*(0.25 - x), max(0, 16*(0.5 - x)*(x - 0.75))) at t = 0
v = if(x >= 0.75, 3.2*(x - 0.75), max(0, 16*(0.25 - x)*(x - 0.5))) at t = 0
w = 0 at t = 0
u = 1.6 at x = 0
u_x = 0 at x = 1
v_x = 0 at x = 0
v = 0.8 at x = 1
w_x = 0 on boundary
keep u >= 0
keep v >= 0
keep w >= 0

method fd scheme=nodal adapt=off
mesh 512
stepper ndf rel=1e-6 abs=1e-8 errortest=vector jacobian=fresh
output t = 0.01, 0.1, 1
report ua = u(0.25, t)
report vb = v(0.75, t)
report wmid = w(0.5, t)
report peak = maximum(w)
report lowest = minimum(min(u, min(v, w)))

#> reports.ua at 0.01 = 0.28814 within 1e-4
#> reports.wmid at 0.01 = 0.08410 within 1e-4
#> reports.vb at 0.1 = 0.30997 within 1e-4
#> reports.wmid at 1 = 1.90863 within 2e-4
#> reports.ua at 20 = 0.78364 within 1e-4
#> reports.peak at 20 = 5.4211 within 5e-4
#> reports.lowest at all >= 0
#> stats.steps <= 800
