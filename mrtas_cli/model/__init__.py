"""Missions, plans, the readable decoders and the plan checker. Imports no other package of ours."""
