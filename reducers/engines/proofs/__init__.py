"""Building refutations, for the engines that give them. Nothing here is trusted."""
