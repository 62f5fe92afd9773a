# Synthetic.
now: 21
events: []
