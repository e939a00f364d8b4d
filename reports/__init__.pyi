from .pictures.drawing import plot as plot
