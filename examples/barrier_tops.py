"""Four noise barriers 3 m high beside a road, compared in octave bands and in dB(A)."""

import matplotlib.pyplot as plt

import screenwave as sw

LANE, GARDEN, BANDS = (-5.0, 0.5), {"garden": (15.0, 1.5)}, [125, 250, 500, 1000, 2000]
WOOL = sw.acoustics.porous(20e3, thickness=0.1)  # Pa s/m², m

post, top = sw.Wall([(0, 0), (0, 3)], "hard"), [(-0.75, 3), (0.75, 3)]
barriers = {
    "plain": [post],
    "cranked": [sw.Wall([(0, 0), (0, 2.2), (-0.8, 3)], "hard")],
    "T": [post, sw.Wall(top, "hard")],
    "lined T": [post, sw.Wall(top, left=WOOL, right="hard")],
}
scenes = {name: sw.Scene(parts, ground="hard") for name, parts in barriers.items()}
losses = {
    name: sw.acoustics.insertion_loss(scene, LANE, GARDEN, BANDS, fraction=1, traffic=True)
    for name, scene in scenes.items()
}

print("insertion loss for traffic, in dB")
print(" " * 8, *(f"{band:4d}Hz" for band in BANDS), " dB(A)")
for name, loss in losses.items():
    values = [*loss.insertion_loss.values[:, 0], loss.overall.item()]
    print(f"{name:8s}", *(f"{value:6.1f}" for value in values))

figure = plt.figure(figsize=(7.5, 5.6), layout="constrained")
grid = figure.add_gridspec(2, len(scenes), height_ratios=(1, 2.4))
curves = figure.add_subplot(grid[1, :])
for column, (name, scene) in enumerate(scenes.items()):
    sketch = figure.add_subplot(grid[0, column])
    sw.plot.scene(scene, ax=sketch, x=(-2, 2), y=(-0.3, 3.6), title=name).set_axis_off()
    sw.plot.insertion_loss(losses[name], ax=curves, label=name)
figure.savefig("barrier_tops.png")
