"""A second barrier across the road sends sound back over the first, unless they are lined."""

import matplotlib.pyplot as plt

import screenwave as sw

LANE, WINDOW, BANDS = (-4.0, 0.5), {"window": (20.0, 3.0)}, [63, 125, 250, 500]
WOOL = sw.acoustics.porous(20e3, thickness=0.1)  # Pa s/m², m

# Walking up the near barrier, and down the far one, the road is on the left.
near, far = [(0, 0), (0, 3)], [(-10, 3), (-10, 0)]
barriers = {
    "single": [sw.Wall(near, "hard")],
    "parallel": [sw.Wall(line, "hard") for line in (near, far)],
    "lined": [sw.Wall(line, left=WOOL, right="hard") for line in (near, far)],
}

figure, (section, curves) = plt.subplots(
    2, figsize=(7.5, 5.8), height_ratios=(1, 1.9), layout="constrained"
)
print("insertion loss for traffic, in dB")
print(" " * 8, *(f"{band:4d}Hz" for band in BANDS), " dB(A)")
for name, parts in barriers.items():
    scene = sw.Scene(parts, ground="hard")
    loss = sw.acoustics.insertion_loss(scene, LANE, WINDOW, BANDS, fraction=1, traffic=True)
    values = [*loss.insertion_loss.values[:, 0], loss.overall.item()]
    print(f"{name:8s}", *(f"{value:6.1f}" for value in values))
    sw.plot.insertion_loss(loss, ax=curves, label=name)

sw.plot.scene(scene, ax=section, x=(-13, 24), y=(-0.6, 6), points=WINDOW, wave=sw.LineSource(*LANE))
section.set(xlabel="x (m)", ylabel="height (m)")
figure.savefig("parallel_barriers.png")
