"""Three noise barriers 3 m high on grass: plain, T-shaped, and T-shaped with an absorbing top."""

import matplotlib.pyplot as plt
import numpy as np

import screenwave as sw

SOUND = 343.0  # m/s
SOURCE, RECEIVERS = (-5.0, 0.3), [(10.0, 1.5), (20.0, 1.5), (40.0, 1.5)]


def porous(resistivity: float) -> sw.Impedance:
    """Delany and Bazley's model of a deep layer, for a flow resistivity in kPa s/m²."""

    def impedance(frequency: float) -> complex:
        ratio = frequency / resistivity
        return complex(1 + 9.08 * ratio**-0.75, 11.9 * ratio**-0.73)

    return sw.Impedance(impedance=impedance)


GRASS, WOOL = porous(200), porous(20)
road = sw.Wall([(-8, 0), (0, 0)], "hard")  # a wall along the ground is a patch of other ground
post, top = sw.Wall([(0, 0), (0, 3)], "hard"), [(-0.75, 3), (0.75, 3)]
barriers = {
    "none": [],
    "plain": [post],
    "T": [post, sw.Wall(top, "hard")],
    "lined T": [post, sw.Wall(top, left=WOOL, right="hard")],
}
scenes = {name: sw.Scene([road, *parts], ground=GRASS) for name, parts in barriers.items()}

x, y = np.transpose(RECEIVERS)


def power(scene: sw.Scene, centre: float) -> float:
    """The mean over the receivers, and over three tones of an octave."""
    tones = [
        sw.solve(scene, sw.LineSource(*SOURCE), frequency=frequency, speed=SOUND, tol=1e-3)
        for frequency in centre * 2 ** np.array([-1 / 3, 0, 1 / 3])
    ]
    return float(np.mean([abs(tone.field(x, y)) ** 2 for tone in tones]))


print("insertion loss in dB, against the road and the grass alone")
print("   Hz", *(f"{name:>7s}" for name in list(scenes)[1:]), sep="  ")
for centre in (125, 250, 500):
    without, *others = (power(scene, centre) for scene in scenes.values())
    print(f"{centre:5d}", *(f"{10 * np.log10(without / each):7.1f}" for each in others), sep="  ")

solution = sw.solve(scenes["lined T"], sw.LineSource(*SOURCE), frequency=250, speed=SOUND, tol=1e-3)
figure, ax = plt.subplots(figsize=(8, 3.4), layout="constrained")
solution.plot_field(ax=ax, x=(-9, 15), y=(-0.5, 8), part="db", title="A lined T, at 250 Hz")
ax.set(xlabel="x (m)", ylabel="height (m)")
figure.savefig("barrier_tops.png")
