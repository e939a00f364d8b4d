"""A bounded dual simplex method, for the many small linear programs of branch and cut."""
