"""Three metaheuristics as the textbooks have them. They use only the public API, so each can be copied."""
