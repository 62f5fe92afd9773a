"""From an order of stops to a timed plan: the walk along a route, the decoders, and explanations."""
