# Synthetic.
now: 70.5
events: [{sea_state: 4}]
