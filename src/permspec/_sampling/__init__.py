"""From a specification to its members: at random, by rank, or all of them."""
