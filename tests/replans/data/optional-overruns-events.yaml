# Synthetic.
now: 5
events: [{delay: {task: sample, by: 3}}]
