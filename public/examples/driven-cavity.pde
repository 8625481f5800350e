# group: Applications / Flow and the earth
# picture: contours
title The driven cavity

x in [0, 1]
y in [0, 1]
param Re = 50 in [1, 200] log

-lap(psi) = omega
lap(omega) = Re*(psi_y*omega_x - psi_x*omega_y)

psi = 0 on boundary
dn(psi) = 0 on boundary
dn(psi) = 16*x^2*(1 - x)^2 on top

tol 1e-2
report eddy = minimum(psi)

note The lid slides to the right and drags the fluid round. The contours of the stream function $\psi$ are the streamlines; $\omega$ is the vorticity.
note Raise the Reynolds number, and the eddy moves downstream. The lid slows to rest at the corners, which keeps the vorticity bounded.
