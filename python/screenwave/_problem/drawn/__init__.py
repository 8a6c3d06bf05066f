"""From the features of drawings to the parts of a scene."""
