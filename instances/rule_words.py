"""An instance's rules and conditions, in words that complete "parts that"."""

from biconpart.instances.instance import Instance


def rules_in_words(instance: Instance) -> str:
    doubles = f" ({len(instance.doubles)} double circuits)" if instance.survive == "link" else ""
    words = [f"survive the loss of a {instance.survive}{doubles}"]
    if instance.spurs:
        words.append("serve spurs")
    if instance.parts:
        words.append(f"up to {instance.parts} chosen roots")
    if instance.ratings and not instance.rated_circuits.has_ratings:
        words.append("may carry any flow, since no circuit has a rating")
    elif instance.ratings:
        share = f"{instance.max_loading}% of " if instance.max_loading else ""
        is_intact = instance.ratings == "intact"
        when = "while intact" if is_intact else "after the loss of any one circuit that has a way around it"
        words.append(f"keep {share}their ratings {when}")
    if instance.max_hops:
        words.append(f"reach at most {instance.max_hops} hop(s)")
    if instance.pins:
        words.append(f"heed {len(instance.pins)} pin(s)")
    return ", ".join(words)
