"""What is known before any search: the nodes that each root can hold, a smaller problem, a bound."""
