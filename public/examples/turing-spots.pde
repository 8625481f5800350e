# group: Applications / Biology
title Turing's spots

x in [0, 1]
y in [0, 1]
t in [0, 30]
periodic x
periodic y
param d = 20 in [5, 25]
let D = 5e-4

u_t = D*lap(u) + 0.1 - u + u^2*v
v_t = d*D*lap(v) + 0.9 - u^2*v

u = 1 + 0.1*noise(1) at t = 0
v = 0.9 at t = 0

method fd adapt=off
mesh 64, 64
tol 0.1
verify off

note Schnakenberg's reaction is stable when stirred. If the substrate $v$ diffuses $d$ times faster than $u$, noise grows into spots; below $d \approx 8.6$ it dies away. A larger $D$ makes fewer spots.
note The run is loose and unchecked, to keep the slider quick: the size of the spots holds, but their places need not.
