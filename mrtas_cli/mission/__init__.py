"""A mission as its author states it: tasks, fleet, waters, events, and what has already happened.

These terms are used throughout mrtas:

- A USV is an unmanned surface vehicle, also called a boat. Its resource is what it spends, such as fuel.
- A haven is a place where a USV lands the persons on board, and perhaps refuels. A stay there is a call.
- A lifesaving task is one that takes persons out of danger. It comes before all other work.
- A crowd is a task with `boarding`. Any number of USVs share it, each in as many visits as it takes.
- A slot is one USV's work on one task. A stop is a slot, a call, or the return to the USV's `end`.
- A leg is the sailing from one stop to the next. Its way is the line that it follows on the water.
- A track is the line that a USV sails while it works, as in a tow or a search. It leads from the task's way
  in to its way out. The datum of a search is the middle of its pattern.
- Switching is the time that a USV needs, once it has arrived, to change from one task to the next.
- The past is what had happened when a mission was replanned. `Progress` records it.
- A plan's chromosome lists its tasks and calls in order. Each gene of it is a task or haven, with a USV.
- MCT, the mission completion time, is when the last stop ends. RC is all the resource that the fleet spends.
- A tick is a millionth of the mission's unit of time or of resource. Miles are nautical miles.
"""
