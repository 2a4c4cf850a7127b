seeds: 2
solveTimeout: 5m
