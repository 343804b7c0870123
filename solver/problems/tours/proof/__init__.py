"""The exact search for tours: a bound from a linear program, and CP-SAT."""
