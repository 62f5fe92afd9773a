"""What a value's surroundings say about it: its unit, its hemisphere, or the way in which it is written.

`marks` applies what a heading says, with `times` and `angles` for their notations. `labels` and
`labelled_ids` apply what a cell's number format shows. Values become text such as `2 h`, as YAML has them.
"""
