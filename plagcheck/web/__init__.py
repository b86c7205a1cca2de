"""`plagcheck serve`: pages over the courses in one folder, for the teacher at this computer."""
