version: 1
name: Short example
description: One block of each kind.
metric: concentration
goal: concentration
reward:
  rate: 60%
blocks:
  - rating: How focused do you feel?
  - rest: 1 s
  - game: brain-chi
    duration: 3 s
  - break: 1
  - transfer: 0:01
