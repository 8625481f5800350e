# group: Applications / Biology
# picture: space-time
title FitzHugh-Nagumo: a nerve fires

x in [0, 100]
t in [0, 160]
param kick = 1 in [0.1, 1.2]
param eps = 0.005 in [0.002, 0.02] log

v_t = v_xx + v*(1 - v)*(v - 0.1) - w
w_t = 0.01*w_xx + eps*(v - 2*w)

v = kick*exp(-(x/5)^2) at t = 0
w = 0 at t = 0
v_x = 0 on boundary
w_x = 0 on boundary

tol 1e-3

note A kick at the left end starts a pulse that travels without fading. The slow variable $w$ brings the fibre back to rest behind it.
note Lower `kick` to 0.2, and nothing fires: the answer is all or nothing.
