"""Plans that keep their limits even if all after `now` takes longer by a margin.

The search itself knows nothing of a margin. It is given a copy of the mission with tighter limits.

- `tightening` makes that copy, and says why it stands for the slower mission.
- `judging` brings the plans back into the real mission, and replays them to see which limits they keep.
- `searches` decides which copies are searched, and so where the margin is given up.
"""
