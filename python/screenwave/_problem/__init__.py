"""What is solved, and how: geometries, waves, methods and frequencies."""
