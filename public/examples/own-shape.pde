# group: First course / Steady states
# picture: mesh
title Poisson's equation on a shape of your own

param pressure = 10 in [-20, 20]
domain polygon((0, 0), (2, 0), (2, 1), (1.2, 1), (1, 1.6), (0, 1.2)) - disk(0.6, 0.6, 0.15) as post

-lap(u) = pressure

u = 0 on boundary

report volume = integral(u)

note A soap film over this frame bulges under an even pressure. It is steepest at the inner corner and round the post.
note Press **Draw**, then drag the corners and the disk, or click a side to give it another condition.
