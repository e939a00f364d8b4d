"""Branch and price: set packing over parts that are found when needed, and never all listed."""
