# group: Applications / Flow and the earth
# picture: contours
title Ideal flow past a cylinder

param radius = 0.4 in [0.15, 0.7]
param spin = 0 in [-0.8, 0.8]
domain rect(-2, -1, 2, 1) - disk(0, 0, radius) as cylinder

lap(psi) = 0

psi = y on boundary
psi = spin on cylinder

plot speed = norm(grad(psi))

note The contours of the stream function are the streamlines. They crowd above and below the cylinder, where the flow is fastest.
note Move `spin` to add circulation, and with it lift. Press **Draw** to move the cylinder.
