"""The annealer's settings. Amounts are in typical nodes: the mean weight counts 1."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    hot: float = 0.3
    cold: float = 0.3
    price: float = 0.1
    last_price: float = 0.1
    crowding: float = 0.02
    starving: float = 0.0
    bonus_step: float = 0.01
    price_step: float = 0.004
    hunger_step: float = 0.004
    bonus_decay: float = 0.05
    price_decay: float = 0.01
    hunger_decay: float = 0.01
    decay_defects: float = 0
    decay_nodes: float = 2
    focus: float = 0.8
    focus_nodes: float = 0.5
    walk: float = 4
    steal: float = 0.8
    toll: float = 3
    drop: float = 0.01
    reroute: float = 0.5
    reroute_from: float = 4
    visits: float = 100
    refill_visits: float = 20
    refill_most: float = 60
    kick: float = 1e9
