"""A Talbot carpet: behind 1,000 slits, the light draws them again and again."""

import matplotlib.pyplot as plt
import numpy as np

import screenwave as sw

# Lengths are in wavelengths. A whole number of them in a period would make an order graze.
SLITS, PERIOD, WIDTH = 1000, 40.5, 8.1
TALBOT = 2 * PERIOD**2

slits = sw.Aperture.grating(count=SLITS, period=PERIOD, width=WIDTH)
solution = sw.solve(slits, sw.PlaneWave(degrees=-90), wavelength=1, tol=1e-6)
middle = SLITS // 2 * PERIOD + WIDTH / 2

print("share of the light that falls in line with the slits, and halfway between them")
print("depth / Talbot length  in line  between")
across = (np.arange(400) + 0.5) * PERIOD / 400
for depth in (0.25, 0.5, 0.75, 1):
    light = np.abs(solution.field(middle + across, -depth * TALBOT)) ** 2
    offset = np.abs(across - PERIOD / 2)
    shares = (
        light[offset > (PERIOD - WIDTH) / 2].sum() / light.sum(),
        light[offset < WIDTH / 2].sum() / light.sum(),
    )
    print(f"{depth:21.2f}  {shares[0]:7.3f}  {shares[1]:7.3f}")

x, depths = np.linspace(-2, 2, 400), np.linspace(0, 1.05, 700)[1:]
carpet = np.abs(solution.field(middle + PERIOD * x[:, None], -TALBOT * depths))
figure, ax = plt.subplots(figsize=(9, 4.6), layout="constrained")
image = ax.imshow(carpet, extent=(0, 1.05, -2, 2), aspect="auto", cmap="magma", vmin=0, vmax=1.2)
ax.set(xlabel="depth / Talbot length", ylabel="x / period", title=f"Behind {SLITS:,} slits")
figure.colorbar(image, label="|u|")
figure.savefig("talbot_carpet.png")
