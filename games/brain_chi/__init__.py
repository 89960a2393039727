"""Brain Chi: grow a ball of chi to beat off the bats."""
