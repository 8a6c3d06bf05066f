"""The monostatic echo width of a metal strip against angle, in both polarisations."""

import matplotlib.pyplot as plt
import numpy as np

import screenwave as sw

WIDTH, FREQUENCY = 0.15, 10e9  # m, Hz

# The direction of the radar: 90 degrees is broadside.
degrees = np.arange(10, 901) / 10
echo = sw.radar.echo_width(sw.Screen([(0, WIDTH)]), frequency=FREQUENCY, degrees=degrees)

print("echo width in dB re 1 m")
print("degrees      TM      TE")
for angle in range(10, 91, 10):
    levels = echo.echo_width_db.sel(radar=angle).values.ravel()
    print(f"{angle:7d}", *(f"{level:7.2f}" for level in levels))
k = 2 * np.pi / echo.wavelength.item()
print(f"physical optics at broadside: {10 * np.log10(k * WIDTH**2):.2f}")

figure, ax = plt.subplots(figsize=(7, 3.6), layout="constrained")
sw.plot.echo_width(echo, ax=ax, limits=(-50, 10), title="A strip 15 cm wide at 10 GHz")
figure.savefig("strip_rcs.png")
