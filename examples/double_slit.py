"""Young's double slit: the fringes behind two openings in a hard wall."""

import matplotlib.pyplot as plt
import numpy as np

import screenwave as sw

# Lengths are in wavelengths.
WIDTH, SEPARATION = 1.5, 4.0

slits = sw.Aperture.grating(count=2, period=SEPARATION, width=WIDTH)
solution = sw.solve(slits, sw.PlaneWave(degrees=-90), wavelength=1.0)

print(f"transmission {solution.transmission:.6f}")
print("fringe  from the normal (deg)  intensity  scalar theory")
for order in range(4):
    sine = order / SEPARATION
    theta = np.arcsin(sine) - np.pi / 2
    intensity = abs(solution.far_field(theta) / solution.far_field(-np.pi / 2)) ** 2
    fraunhofer = np.sinc(WIDTH * sine) ** 2
    print(f"{order:6d}  {np.degrees(np.arcsin(sine)):21.2f}  {intensity:9.4f}  {fraunhofer:13.4f}")

figure, (near, far) = plt.subplots(1, 2, figsize=(10, 4), layout="constrained")
solution.plot_field(ax=near, x=(-9, 14.5), y=(-15, 5), limits=(-1, 1), title="Total field")
solution.plot_far_field(ax=far, title="Far field")
figure.savefig("double_slit.png")
