# group: First course / Steady states
# picture: contours
title A plate with a cooled hole

param radius = 0.2 in [0.05, 0.35]
param h = 10 in [0, 100]
domain rect(0, 0, 2, 1) - disk(0.8, 0.4, radius) as hole

div(2*grad(T)) = 0

T = 100 on left
2*dn(T) = 30 on right
dn(T) = 0 on top, bottom
-2*dn(T) = h*(T - 20) on hole

tol 1e-4
report mean = integral(T)/integral(1)
report coldest = minimum(T)

note The plate is held hot on the left and heated on the right. A coolant at 20 degrees runs through the hole, and `h` is how well it takes heat away.
note Raise `h`, or press **Draw** and move the hole.
