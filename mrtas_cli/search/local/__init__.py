"""What the `best` preset adds to MOEA/D: constructive starts, and local search on all cores."""
