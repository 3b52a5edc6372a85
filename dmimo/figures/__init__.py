"""Print figures, and the drawing data that they share with the screen. Importing this loads no Matplotlib."""
