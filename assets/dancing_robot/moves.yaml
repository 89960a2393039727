# The robot's moves, in the order that they are unlocked.
#
# A move's keys are evenly spaced over `beats`, and then danced again mirrored. A key may give:
#   left, right            the hands, from their shoulders: outwards, forwards, up (reach 0.74)
#   hips                   sideways, forwards, up
#   torso, head            degrees: turn, nod, lean
#   left_foot, right_foot  outwards, forwards, up; a foot leaves its spot only while it is up
# "Left" is the left of the screen. Whatever a key leaves out is as in `stand`.

stand: {left: [0.2, 0.1, -0.66], right: [0.2, 0.1, -0.66]}
asleep: {left: [0.1, 0.12, -0.72], right: [0.1, 0.12, -0.72], hips: [0, 0, -0.1], torso: [0, 9, 0], head: [0, 13, 9]}

moves:
  - name: Sway
    beats: 1
    keys:
      - {hips: [0.16, 0, -0.08], torso: [10, 0, -9], head: [6, 0, 12], left: [0.05, 0.42, -0.3], right: [0.55, 0.15, -0.25]}
      - {hips: [0, 0, 0.02], left: [0.28, 0.3, -0.45], right: [0.28, 0.3, -0.45]}
  - name: Clap
    beats: 1
    keys:
      - {hips: [0.1, 0, -0.14], torso: [16, 5, 0], head: [0, 6, 8], left: [-0.41, 0.58, -0.08], right: [-0.41, 0.58, -0.08]}
      - {hips: [0, 0, 0.02], head: [0, -6, 0], left: [0.5, 0.3, 0.15], right: [0.5, 0.3, 0.15]}
  - name: Disco
    beats: 4
    keys:
      - &disco_up {hips: [-0.15, 0, -0.05], torso: [6, 0, 10], head: [14, -12, -4], right: [0.48, 0.1, 0.55], left: [0.02, 0.08, -0.46]}
      - &disco_down {hips: [0.12, 0, -0.16], torso: [-22, 8, -8], head: [-8, 10, 0], right: [-0.3, 0.5, -0.42], left: [0.02, 0.08, -0.46]}
      - *disco_up
      - *disco_down
  - name: Can-Can
    beats: 2
    keys:
      - {hips: [0, 0, -0.14], left: [0.3, 0.3, -0.2], right: [0.3, 0.3, -0.2]}
      - {hips: [-0.14, 0, 0], torso: [0, -6, -12], head: [10, 0, 10], right_foot: [0.3, 0.4, 0.42], left: [0.55, 0, 0.45], right: [0.7, -0.1, 0.05]}
  - name: Raise the Roof
    beats: 1
    keys:
      - {hips: [0.08, 0, -0.02], torso: [0, -4, 6], head: [0, -12, -6], left: [0.32, 0.1, 0.66], right: [0.32, 0.1, 0.66]}
      - {hips: [0, 0, -0.2], head: [0, 6, 0], left: [0.42, 0.15, 0.15], right: [0.42, 0.15, 0.15]}
  - name: The Robot
    beats: 2
    keys:
      - &robot_square {head: [35, 0, 0], left: [0.38, 0.05, 0.38], right: [0.38, 0.05, -0.38]}
      - *robot_square
      - &robot_bow {hips: [0, -0.1, -0.1], torso: [40, 16, 0], head: [-30, -10, 0], left: [0, 0.42, -0.36], right: [0, 0.6, -0.05]}
      - *robot_bow
  - name: Twist
    beats: 2
    keys:
      - {hips: [0.08, 0, -0.06], torso: [32, 0, 0], head: [-26, 0, 0], left: [0.1, 0.45, -0.2], right: [0.4, 0.2, -0.2]}
      - {hips: [-0.08, 0, -0.16], torso: [-32, 4, 0], head: [26, 0, 0], left: [0.4, 0.2, -0.2], right: [0.1, 0.45, -0.2]}
      - {hips: [0.08, 0, -0.3], torso: [32, 8, 0], head: [-26, -8, 0], left: [0.1, 0.45, -0.2], right: [0.4, 0.2, -0.2]}
      - {hips: [0, 0, -0.18], left: [0.3, 0.35, -0.2], right: [0.3, 0.35, -0.2]}
  - name: Wave
    beats: 2
    keys:
      - {hips: [0.15, 0, -0.08], torso: [0, 0, 12], head: [-18, 0, -8], left: [0.6, 0, 0.38], right: [0.66, 0, -0.25]}
      - {hips: [0.08, 0, 0], torso: [0, 0, 6], left: [0.5, 0, -0.05], right: [0.72, 0, 0.05]}
      - {hips: [0, 0, -0.14], head: [0, 8, 0], left: [0.68, 0, -0.2], right: [0.48, 0, 0.2]}
      - {hips: [-0.08, 0, 0], torso: [0, 0, -6], left: [0.72, 0, -0.1], right: [0.55, 0, 0.42]}
  - name: Running Bot
    beats: 1
    keys:
      - {hips: [0, 0, -0.14], torso: [0, 8, 0], left: [0.16, 0.25, -0.35], right: [0.16, 0.25, -0.35]}
      - {hips: [-0.08, 0, 0.03], torso: [18, 0, -4], head: [-10, -5, 0], right_foot: [0.04, 0.25, 0.4], left: [0.05, 0.5, 0.15], right: [0.25, -0.3, -0.35]}
  - name: Star Jump
    beats: 2
    keys:
      - {hips: [0, 0, -0.28], torso: [0, 14, 0], head: [0, -10, 0], left: [0.1, 0.3, -0.55], right: [0.1, 0.3, -0.55]}
      - {hips: [0, 0, 0.42], head: [0, -10, 8], left_foot: [0.3, 0, 0.55], right_foot: [0.3, 0, 0.55], left: [0.55, 0, 0.48], right: [0.55, 0, 0.48]}
