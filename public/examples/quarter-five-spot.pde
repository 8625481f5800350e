# group: From the papers / Discontinuous Galerkin
# source: Cangiani, Chapman, Georgoulis and Jensen
title Solvent driving out oil

x in [0, 1]
y in [0, 1]
t in [0, 2]
unknown c, p
param M = 41 in [1, 100] log
param dlong = 1.8e-3 in [1.8e-4, 2e-2] log
let phi = 0.1

let qin = if(x > 15/16 and y > 15/16, 0.018*256, 0)
let qout = if(x < 1/16 and y < 1/16, 0.018*256, 0)
let mu = (1 + (M^0.25 - 1)*min(max(c, 0), 1))^(-4)
let v = -(0.0288/mu)*grad(p)
let speed = sqrt(dot(v, v))
let D = phi*((1.8e-6 + 0.1*dlong*speed)*[[1, 0], [0, 1]] + 0.9*dlong*outer(v, v)/speed)

div(v) = qin - qout
phi*c_t + dot(v, grad(c)) - div(D*grad(c)) + qin*c = qin

dot(v, normal) = 0 on boundary
dot(D*grad(c), normal) = 0 on boundary
c = 0 at t = 0

method miscible adapt=off jumptol=1e-3
mesh 16, 16
stepper euler dt=0.02
tol 0.1
verify off

note The quarter five-spot: solvent enters at the top right and oil leaves at the bottom left. The solvent is $M$ times as mobile, so it runs ahead along the diagonal; with $M = 1$ its front stays round. Its mass grows as exactly $0.018\,t$ until it reaches the producer.
note Only the cells at the front are discontinuous. The paper has `dlong` at its least and `dt=0.004`. Add `keep c >= 0` in place of the `stepper` line to remove the undershoots.
note The warning about $p$ is as it should be: in a closed reservoir only differences of pressure matter.
