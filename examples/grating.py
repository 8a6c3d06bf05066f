"""A finite grating of 40 conducting strips, and the orders that it throws."""

import matplotlib.pyplot as plt
import numpy as np

import screenwave as sw

# Lengths are in wavelengths.
PERIOD = 2.3

grating = sw.Screen.grating(count=40, period=PERIOD, width=1.0)
wave = sw.PlaneWave(degrees=-70)
solution = sw.solve(grating, wave, wavelength=1.0)

print("order  reflected towards (deg)  |F| (dB)")
for order in range(-3, 4):
    cosine = wave.direction[0] + order / PERIOD
    if abs(cosine) < 1:
        theta = np.arccos(cosine)
        level = 20 * np.log10(abs(solution.far_field(theta)))
        print(f"{order:5d}  {np.degrees(theta):23.2f}  {level:8.2f}")

figure, (near, far) = plt.subplots(2, figsize=(8, 7), layout="constrained")
solution.plot_field(ax=near, x=(-6, 24), y=(-6, 6), title="Total field at one end")
solution.plot_far_field(ax=far, title="Far field")
figure.savefig("grating.png")
