"""Pictures of solutions. Each is drawn on the Matplotlib axes given, or in a new figure."""

from ._animation import animate
from ._convergence import convergence
from ._density import density
from ._far_field import far_field
from ._field import field
from ._orders import orders
from ._plan import scene
from ._tables import echo_width, insertion_loss
from ._water import diffraction_coefficient

__all__ = [
    "animate",
    "convergence",
    "density",
    "diffraction_coefficient",
    "echo_width",
    "far_field",
    "field",
    "insertion_loss",
    "orders",
    "scene",
]
