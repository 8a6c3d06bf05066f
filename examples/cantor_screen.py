"""A Cantor screen: its length tends to zero, yet a soft one goes on scattering."""

import matplotlib.pyplot as plt

import screenwave as sw

K = 60.0
WAVE = sw.PlaneWave(degrees=-60)

solutions = [sw.solve(sw.Screen.cantor(level=level), WAVE, k=K, tol=1e-6) for level in range(7)]

print("level  strips  length  cross-section")
for level, solution in enumerate(solutions):
    print(f"{level:5d}  {2**level:6d}  {(2 / 3) ** level:6.4f}  {solution.cross_section:13.5f}")

figure, (near, along) = plt.subplots(2, figsize=(7, 7), height_ratios=(2, 1), layout="constrained")
solutions[3].plot_field(ax=near, part="modulus", title="Level 3")
solutions[3].plot_density(ax=along)
figure.savefig("cantor_screen.png")
