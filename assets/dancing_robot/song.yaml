# The robot's song: eight bars in A minor, sixteen steps to the bar.
#
# A layer joins in once the show has reached its `stage`. Its bars repeat as often as they fit.
# "." is a rest and "x" a drum hit. A number is a MIDI note or, where the layer `follows_chord`,
# a place in the bar's chord, counted upwards from 0 and on into the next octave.

chords: [[57, 60, 64], [57, 60, 64], [53, 57, 60], [55, 59, 62],
         [57, 60, 64], [55, 60, 64], [53, 57, 60], [55, 59, 62]]

layers:
  - {instrument: kick, stage: 0, bars: ["x . . . x . . . x . . . x . . ."]}
  - instrument: bass
    stage: 0
    follows_chord: true
    bars: ["0 . . 0 . . 3 . 0 . . 0 . . 2 .", "0 . . 0 . . 3 . 0 . 1 . 2 . 3 ."]
  - {instrument: hat, stage: 1, bars: [". . x . . . x . . . x . . . x x"]}
  - {instrument: clap, stage: 1, bars: [". . . . x . . . . . . . x . . ."]}
  - instrument: keys
    stage: 2
    follows_chord: true
    bars: [". . 2 . . 1 . . 3 . 2 . . 1 . .", ". . 2 . . 1 . . 3 . 4 . 3 . 2 ."]
  - instrument: lead
    stage: 3
    bars:
      - "76 . . 76 . . 74 . 72 . . . 69 . . ."
      - ". . 72 . 74 . 76 . 79 . 76 . . . . ."
      - "77 . . 77 . . 76 . 72 . . . 69 . 72 ."
      - "74 . . . . . 71 . 74 . . . . . . ."
      - "76 . . 76 . . 79 . 81 . . . 76 . . ."
      - ". . 79 . 76 . 72 . 76 . 79 . . . . ."
      - "81 . . 79 . . 77 . 76 . . . 72 . 74 ."
      - "74 . . . 71 . . . 67 . . . 71 . 74 ."
  - instrument: sparkle
    stage: 4
    follows_chord: true
    bars: ["0 1 2 3 . . . . 3 2 1 0 . . . ."]
