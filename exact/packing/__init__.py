"""Set packing over every valid part, by branch, cut and price."""
