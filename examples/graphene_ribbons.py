"""The absorption of a free-standing grating of graphene ribbons, tuned by their Fermi energy."""

from functools import partial

import matplotlib.pyplot as plt
import numpy as np

import screenwave as sw

WIDTH, PERIOD = 1e-6, 4e-6  # m
RELAXATION = 0.4e-12  # s
CHARGE, HBAR, LIGHT, ETA = 1.602177e-19, 1.054572e-34, 299_792_458, 376.7303  # SI


def permeability(omega: float, *, fermi: float) -> complex:
    """With H along the ribbons, a sheet of conductivity σ has the permeability 1 / (ση)."""
    # Drude's, for exp(−iωt), so Im σ > 0. The Fermi energy is in eV.
    sigma = CHARGE**3 * fermi / (np.pi * HBAR**2) / (1 / RELAXATION - 1j * omega)
    return 1 / (sigma * ETA)


terahertz = np.linspace(4, 18, 281)
figure, ax = plt.subplots(figsize=(7, 3.6), layout="constrained")
print("Fermi energy (eV)  plasmon (THz)  absorbed  reflected  transmitted")
for fermi in (0.2, 0.4, 0.6):
    graphene = sw.Sheet(permeability=partial(permeability, fermi=fermi))
    ribbons = sw.Grating([(0, WIDTH)], PERIOD, graphene)
    data = sw.sweep(ribbons, frequency=1e12 * terahertz, speed=LIGHT, degrees=-90, tol=1e-5)
    # The period is under a wavelength, so only order 0 travels.
    spectrum = data.sel(degrees=-90, order=0)
    shares = np.array([spectrum.absorptance, spectrum.reflectance, spectrum.transmittance])
    peak = shares[0].argmax()
    print(f"{fermi:17.1f}  {terahertz[peak]:13.2f}", *(f"{s:10.4f}" for s in shares[:, peak]))
    ax.plot(terahertz, shares[0], label=f"{fermi} eV")

ax.set(
    xlabel="frequency (THz)", ylabel="absorptance", title="Graphene ribbons 1 µm wide, every 4 µm"
)
ax.legend(title="Fermi energy")
figure.savefig("graphene_ribbons.png")
