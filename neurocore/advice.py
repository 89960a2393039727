"""What to do about a missing library, alike in ``neurocore doctor`` and where it is needed."""

OPENGL_ADVICE = (
    "Update the graphics driver or, on Debian and Ubuntu, install libgl1, libegl1 and "
    "libgl1-mesa-dri."
)
SOUND_ADVICE = "Connect speakers or, on Linux, install libasound2 and libpulse0."
