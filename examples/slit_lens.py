"""A flat lens: a row of slits, moved and resized until it focuses a beam. It needs SciPy."""

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

import screenwave as sw

Reals = NDArray[np.float64]

# Lengths are in wavelengths.
SLITS, FOCAL_LENGTH, NARROWEST = 7, 6.0, 0.1
BEAM = sw.GaussianBeam(waist=7, degrees=-90)


def solve(steps: Reals) -> sw.Solution:
    """The row is symmetric, and `steps` lead from its middle to each edge on the right in turn."""
    right = np.cumsum(steps)
    slits = sw.Aperture(np.append(-right[::-1], right).reshape(-1, 2), boundary="hard")
    return sw.solve(slits, BEAM, wavelength=1, tol=1e-6)


def darkness(steps: Reals) -> tuple[float, Reals]:
    """Minus the intensity at the focus, and its gradient."""
    solution = solve(steps)
    u = solution.field(0, -FOCAL_LENGTH)
    by_edge = 2 * solution.sensitivity(x=0, y=-FOCAL_LENGTH, weights=np.conj(u)).real.ravel()
    # A step moves every edge beyond it, on both sides.
    return -float(abs(u) ** 2), -2 * np.cumsum(by_edge[::-1])[::-1][SLITS:]


even = np.append(0.5, np.ones(SLITS - 1))
best = minimize(darkness, even, jac=True, bounds=[(NARROWEST, None)] * SLITS).x
zone = np.arange(SLITS + 1)
fresnel = np.diff(np.sqrt(zone * FOCAL_LENGTH + zone**2 / 4))
designs = {"even slits": solve(even), "zone plate": solve(fresnel), "optimised": solve(best)}

print("edges at ±", *np.cumsum(best).round(3))
print("intensity across the focus, over that at the beam's waist")
print("   x", *(f"{name:>11s}" for name in designs))
for x in np.arange(5) / 4:
    levels = (abs(each.field(x, -FOCAL_LENGTH)) ** 2 for each in designs.values())
    print(f"{x:4.2f}", *(f"{level:11.3f}" for level in levels))

figure, axes = plt.subplots(1, 2, figsize=(9, 3.8), sharey=True, layout="compressed")
for ax, name in zip(axes, ("even slits", "optimised"), strict=True):
    designs[name].plot_field(
        ax=ax,
        x=(-9, 9),
        y=(-12, 2),
        part="modulus",
        limits=(0, 2),
        colorbar=ax is axes[-1],
        title=name.capitalize(),
    )
    ax.label_outer()
figure.savefig("slit_lens.png")
