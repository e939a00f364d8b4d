"""The methods of Jovanovic, Nishi and Voß (2017): ear growth, GrowR and GrowN."""
