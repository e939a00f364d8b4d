"""Line ratings, hop limits and pins, in the user's labels: their terms, their check, and a solver's view."""
