"""From a solution to a plan: links to build, switches to throw, maps, and the hand-off to pandapower."""
