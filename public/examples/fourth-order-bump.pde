# group: From the papers / Discontinuous Galerkin
# source: Georgoulis and Virtanen
title A bump that swells and sinks

x in [0, 1]
y in [0, 1]
t in [0, 1]
param height = 100 in [10, 200]
param swings = 1 in [1, 4] step 1

u_t + lap(lap(u)) = exact(u_t + lap(lap(u)))

u = 0 at t = 0
u = 0 on boundary
dn(u) = 0 on boundary
exact u = height*sin(swings*pi*t)*sin(pi*x)^2*sin(pi*y)^2*exp(-10*(x^2 + y^2))

method dg degree=3 timecontrol=implicit
tol 2e-2

note The first experiment of Georgoulis and Virtanen: $u_t + \Delta^2 u = f$ with a known solution, and implicit Euler steps that are halved and doubled.
note Watch the mesh grow with the bump. The figures are the paper's estimators: they lie far above the true error, and `inverseEffectivity` shows how far.
note Try `timecontrol=explicit`, which never takes a step twice, or more `swings`.
